import type { ExamPolicy } from '../host/course/policy.ts';
import type { CheckResult } from '../protocol/checks.ts';

export const english = {
  verdict: (status: CheckResult['status'], id: string, earned: number, points: number) =>
    `${status.toUpperCase()}  ${id}  ${earned}/${points}`,
  call: (name: string, location: string | null) => (location ? `${name} at ${location}` : name),
  why: (why: string) => `Why it is wrong: ${why}`,
  advice: (advice: string) => `Advice: ${advice}`,
  score: (score: number, max: number) => `Score: ${score} of ${max}`,
  checkedIn: (seconds: number) => `Checked in ${seconds.toFixed(1)} s.`,
  workspaceCourse: (file: string) =>
    `This tree has its own course file. To use that course's points, add --course ${file}`,

  phaseStates: { current: 'current', saved: 'saved', new: 'not started' },
  zipWritten: 'zip written',
  phaseSaved: (id: string) =>
    `Your files for "${id}" are saved. Go to that phase to get them back.`,
  phaseBackedUp: "The files that were replaced are under Backups, in the window's Changes panel.",
  needsFolder: (source: string) => `${source} is not a folder with a whole xv6 tree.`,
  needsPhase: 'With --start, give the id of a phase too.',

  serving: 'xv6 Lab is running. Open this address in a browser; press Ctrl-C to stop.',
  noBrowser: 'No browser could be started.',

  typeCode: "Type the proctor's code, and press Enter. It will not be shown.",
  noPolicy: (file: string) => `This computer has no policy. To set one, create ${file}`,
  policy: (file: string, rehearsal: boolean) =>
    `Policy: ${file}${rehearsal ? ' (a practice exam, set by XV6LAB_POLICY)' : ''}`,
  course: (file: string | undefined) => `Course: ${file ?? 'the default'}`,
  exam: ({ title, assignment, folder, deadline, minutes, hints, checks, answers }: ExamPolicy) =>
    [
      `Exam: ${title}`,
      assignment !== undefined && `Assignment: ${assignment}`,
      `Folder: ${folder}`,
      deadline !== undefined && `Deadline: ${new Date(deadline).toString()}`,
      minutes !== undefined && `Minutes for each student: ${minutes}`,
      `Hints: ${hints}; checks: ${checks ? 'on' : 'off'}; answers: ${answers ? 'on' : 'off'}`,
    ]
      .filter(Boolean)
      .join('\n'),
  attempt: (ids: string[], over: boolean) =>
    `Student: ${ids.join(', ')} (${over ? 'finished' : 'in progress'})`,

  built: (seconds: number, toolchain: string, reason: string) =>
    `Built in ${seconds.toFixed(1)} s with the ${toolchain} toolchain. ${reason}`,
  buildFailed: (toolchain: string, reason: string) =>
    `The build failed; see the errors above. The ${toolchain} toolchain was used. ${reason}`,
  listingsWritten: (folder: string) => `The .asm and .sym listings are in ${folder}`,
  restBuilds: (flags: string) =>
    `The rest of the tree builds. To continue without the parts that failed, add: ${flags}`,

  waitingForGdb: (address: string, kernel: string) =>
    `Waiting for GDB on ${address}. The kernel's symbols are in ${kernel}`,
  howToQuit: 'Press Ctrl-C, or Ctrl-A and then X, to quit.',
  crashed: (hart: number, message: string) => `The kernel crashed on hart ${hart}: ${message}`,
  timedOut: (seconds: number) => `Timed out after ${seconds} s.`,
  stuck: 'The machine is stuck: every hart is waiting, and no interrupt can come.',
  guestFailed: (code: number) => `xv6 powered off and reported failure ${code}.`,
};
