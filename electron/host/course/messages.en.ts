export const english = {
  noCourse: (file: string) => `There is no course file at ${file}.`,
  missingPath: (field: string, path: string) =>
    `The course gives ${path} as its "${field}", and there is no such file or folder.`,
  brokenCopy: (cause: string) =>
    `This tree's copy of its course cannot be used. Choose "Use a Course File" in the menu to replace it, or give --course.\n${cause}`,
  baseIsSet:
    'You cannot change the base: the course file sets it, and hand-ins are graded against it.',
  badZipName: (field: string) =>
    `A zip name must contain ${field} once, end in .zip, and contain none of < > : " | ? * \\ /`,
  missingFile: (file: string) => `The assignment needs ${file}, which does not exist.`,
  buildAndBootFirst: (file: string) =>
    `${file}: the first check must be of kind "build" and the second of kind "boot". No other check may have those kinds.`,
  badId: 'An id has up to 40 lower-case letters, digits and hyphens, and starts with a letter',
  badProgram:
    'Give the name of a file in checks/, without .c: up to 10 lower-case letters, digits and hyphens',
  badText: 'A text is needed here: one string, or both "en" and "fa"',
  oneOf: (known: string) => `Use one of these: ${known}`,
  needsVersion2: 'This needs "version": 2',
  badName: 'Give a name as C spells it, such as "sys_sbrk"',
  badRegex: 'This is not a regular expression. In JSON, write each \\ twice',
  badPattern: 'Give a string, or exactly one of "line" and "regex"',
  badLine: (max: number) => `Give one line of up to ${max} bytes`,
  badArgument: 'Give one word of up to 40 letters, digits and _ . , = + -',
  badMark: 'The name of a mark has up to 31 ASCII characters, and no space',
  badAssertion:
    'Give "count" with a "min" above 0 or a "max" that is no lower, or else an "order" of two or more different events',
  needsFrom: '"sameProcess" needs "from"',
  noMarks: 'Only a check of kind "program" has marks',
  unknownCall: (name: string) => `xv6 has no system call "${name}". List it under "calls"`,
  idleRule: (kind: string) => `The finding "${kind}" never fails a check`,
  cannotHide: 'The checks of kind "build" and "boot" cannot be hidden',
  notEarlier: (id: string) => `No check "${id}" comes before this one`,
  requiresHidden: (id: string) => `"${id}" is hidden, so only a hidden check can require it`,
  needsVersion: (version: number) => `This field needs "version": ${version}`,
  listedTwice: (id: string) =>
    `The assignment "${id}" is listed twice. Give one of them another "id"`,
  unknownAssignment: (id: string, known: string) =>
    `This course has no assignment "${id}". It has: ${known}. For another course, give --course.`,
  noSolution: 'This copy of the lab has no solution: it is the student edition.',
  missingSnapshot: (file: string) =>
    `The saved files of this phase should be in ${file}, which is missing. If this tree is a clone, copy that file from the computer that made it.`,
  repeatedId: (file: string, id: string) => `${file}: the id "${id}" is used twice.`,
  noSuchCheck: (id: string) => `There is no check "${id}".`,
  unknownCheck: (id: string, known: string) =>
    `There is no check "${id}". The checks are ${known}.`,

  noPolicy: (file: string) => `There is no policy file at ${file}.`,
  untrustedPolicy: (file: string, path: string) =>
    `The policy ${file} is not trusted, because users other than root can change ${path}. Make root its owner, and remove write permission from everyone else.`,
  badDeadline: 'Give a Gregorian date and time with a time zone, such as "2027-01-12T11:00+03:30"',
  notGregorian: 'Give a Gregorian date, such as "2027-01-12T11:00+03:30"',
  noTimeZone: 'End the time with a time zone, such as +03:30 for Tehran or Z for UTC',
  noSuchTime:
    'There is no such date or time. The order is year, month, day: "2027-01-31T11:00+03:30"',
  badCodeHash: 'Give the line that "xv6lab exam code" prints, not the code itself',
  noEnd: 'An exam needs a "deadline", or "minutes", or both',
  snapshotTooLarge: (megabytes: number) =>
    `The files of this phase cannot be saved, because they are over ${megabytes} MB. Move the large files out of the tree.`,
};
