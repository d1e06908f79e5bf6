export const english = {
  alreadyStarted: 'A student has already started on this computer. Ask the proctor to reset it.',
  otherLab: (folder: string) =>
    `Another copy of xv6 Lab has started an exam in ${folder}. Call the proctor: each computer needs its own folder, and must run only one copy.`,
  tooLate: "The exam's deadline has passed.",
  alreadyTaken: (id: string) =>
    `Student ${id} has already taken this exam on this computer. Check the number, or ask the proctor.`,
  noStudent: 'No student has started the exam.',
  noExam: 'This computer is not set up for an exam.',
  over: 'This exam attempt is over.',
  notInExam: 'That is not available during an exam.',
  noChecks: 'The checks are turned off in this exam.',
  commandRefused: (command: string, file: string) =>
    `This computer is set up for an exam by ${file}, so "${command}" is not available.`,
  deadlinePassed: (deadline: string) =>
    `The exam's deadline, ${deadline}, has passed by this computer's clock, so no student can begin.`,
  badFolder: (cause: string) => `The exam's folder cannot be used. ${cause}`,
  baseDoesNotBuild: (cause: string) =>
    `The course's base does not build with the embedded toolchain, the only one in an exam. ${cause}`,
  baseDoesNotBoot: (cause: string) => `The course's base does not boot. ${cause}`,
  triedAsRoot:
    "You are root, who can read and write everything. Run this command from the students' account too.",
  ready: 'The exam is ready.',
  shortCode: (min: number) => `The proctor's code must have at least ${min} characters.`,
  wrongCode: "That is not the proctor's code.",
};
