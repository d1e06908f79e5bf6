export const english = {
  noCourse: (file: string) => `There is no course file at ${file}.`,
  missingPart: (file: string, field: string, place: string) =>
    `${file} gives ${place} as its "${field}", and there is no such file or folder.`,
  brokenCopy: (cause: string) =>
    `This tree's copy of its course cannot be used. Choose Follow a Course File in the menu to replace it, or give --course.\n${cause}`,
  baseIsSet: 'The course file sets the base, as hand-ins are graded against that tree.',
  badZipName: (field: string) =>
    `A zip name holds ${field} once, ends in .zip, and has none of < > : " | ? * \\ /`,
  assignmentLacks: (file: string) => `The assignment needs ${file}, which does not exist.`,
  buildAndBootFirst: (file: string) =>
    `${file}: the first check must be of kind "build" and the second of kind "boot". No other check may have those kinds.`,
  repeatedId: (file: string, id: string) => `${file}: the id "${id}" is used twice.`,
  unknownCheck: (id: string, known: string) =>
    `There is no check "${id}". The checks are ${known}.`,

  noPolicy: (file: string) => `There is no policy file at ${file}.`,
  openPolicy: (file: string, place: string) =>
    `The policy ${file} is not trusted, as others than root can change ${place}. Make root its owner, and let nobody else write it.`,
  badDeadline: 'Give a Gregorian date and time with its zone, such as 2027-01-12T11:00:00+03:30',
  badCodeHash: 'Give the line that "xv6lab exam code" prints, not the code itself',
  noEnd: 'An exam needs a "deadline", or "minutes", or both',
  shortCode: (least: number) => `The proctor's code must have at least ${least} characters.`,
  wrongCode: "That is not the proctor's code.",
};
