export const english = {
  seatTaken: 'A candidate has begun on this computer. Ask the proctor to reset it.',
  otherLab: (folder: string) =>
    `Another lab has begun a sitting in ${folder}. Call the proctor: each computer needs a folder of its own, and one lab.`,
  tooLate: "The exam's deadline has passed.",
  satAlready: (id: string) =>
    `${id} has sat this exam on this computer already. Check the number, or ask the proctor.`,
  noCandidate: 'No candidate has begun.',
  noExam: 'This computer is not set for an exam.',
  over: 'This sitting is over.',
  notInExam: 'That is not available during an exam.',
  noChecks: 'The checks are turned off in this exam.',
  commandRefused: (command: string, file: string) =>
    `This computer is set for an exam by ${file}, so "${command}" is not available.`,
};
