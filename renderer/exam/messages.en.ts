import { plural } from '../core/ui/format.ts';

export const english = {
  rehearsal: 'Practice exam',
  timeLeft: 'Time left',
  until: (time: string) => `until ${time}`,
  clockHint: (time: string) => `At ${time} your work is handed in automatically.`,
  minutesLeft: (minutes: number) =>
    `${plural(minutes, 'minute')} left. Your work is then handed in automatically.`,

  timeLimit: (minutes: number) => `You have ${plural(minutes, 'minute')} from when you begin.`,
  endsAt: (time: string) => `The exam closes on ${time}.`,
  automatic: 'When time is up, the lab hands in your current work and shows you a receipt.',
  help: (checks: boolean, hints: number) =>
    `${checks ? 'You may run the checks' : 'The checks are turned off'}. Each finding has ${hints === 0 ? 'no hints' : plural(hints, 'hint')}.`,
  studentNumber: 'Student number',
  begin: 'Begin the exam',

  receipt: 'Receipt',
  handedIn: 'Your work is handed in',
  file: 'File',
  changedFiles: 'Changed and added files',
  writtenAt: 'Written',
  noCode: 'No file was changed, so the zip holds no code. If that is wrong, tell the proctor now.',
  keepReceipt: 'Write down the bold characters. It identifies exactly what you handed in.',
  lateFiles: (paths: string[]) =>
    `These were saved after the deadline, outside the lab: ${paths.join(', ')}`,
  notWritten: (cause: string) =>
    `Your work is saved, but the hand-in zip could not be written yet. ${cause} Call the proctor; the lab keeps trying.`,

  proctor: 'Proctor',
  action: 'What to do',
  actions: { extend: 'More time', correct: 'Wrong number', reset: 'Next student' },
  actionHints: {
    extend:
      'Counts from the deadline, or from now if that has passed. A finished exam is reopened.',
    correct: 'Moves the work and its hand-in to the number below. The deadline does not change.',
    reset: 'Hands in this work if needed, archives it, and resets the lab.',
  },
  perform: { extend: 'Add time', correct: 'Correct the number', reset: 'Archive and reset' },
  extraMinutes: (max: number) => `Minutes to add (0 to ${max})`,
  code: 'Proctor’s code',
};
