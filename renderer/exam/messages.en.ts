import { plural } from '../core/ui/format.ts';

export const english = {
  rehearsal: 'Rehearsal',
  timeLeft: 'Time left',
  until: (time: string) => `until ${time}`,
  clockHint: (time: string) => `At ${time} your work is handed in as it stands.`,
  minutesLeft: (minutes: number) =>
    `${plural(minutes, 'minute')} left. Your work is then handed in as it stands.`,

  allowance: (minutes: number) => `You have ${plural(minutes, 'minute')} from when you begin.`,
  endsAt: (time: string) => `The exam closes on ${time}.`,
  automatic: 'When time is up, the lab hands in your work as it stands and shows you a receipt.',
  help: (checks: boolean, hints: number) =>
    `${checks ? 'You may run the checks' : 'The checks are turned off'}. Findings come with ${hints === 0 ? 'no hints' : plural(hints, 'hint')}.`,
  studentNumber: 'Student number',
  begin: 'Begin the exam',

  receipt: 'Receipt',
  handedIn: 'Your work is handed in',
  file: 'File',
  changedFiles: 'Changed and added files',
  writtenAt: 'Written',
  keepReceipt: 'Write down the bold part. It identifies exactly what you handed in.',
  lateFiles: (paths: string[]) =>
    `These were saved after the deadline, outside the lab: ${paths.join(', ')}`,
  notWritten: (cause: string) =>
    `Your work is kept, but its hand-in is not written yet. ${cause} Call the proctor; the lab keeps trying.`,

  proctor: 'Proctor',
  action: 'What to do',
  actions: { extend: 'More time', reset: 'Next candidate' },
  actionHints: {
    extend:
      'Counts from the deadline, or from now if that has passed. A sitting that is over opens again.',
    reset: 'Hands in this work if that is not done, archives it, and clears the lab.',
  },
  perform: { extend: 'Give the time', reset: 'Archive and reset' },
  extraMinutes: (most: number) => `Minutes to add (0 to ${most})`,
  code: 'Proctor’s code',
};
