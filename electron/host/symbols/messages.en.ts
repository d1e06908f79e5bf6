export const english = {
  readingCode: 'Reading the code',
  insert: (text: string) => `Insert ${text}`,
  remove: (text: string) => `Remove ${text}`,
  change: (old: string, text: string) => `Change ${old} to ${text}`,

  nothingToRename: 'There is nothing here to rename.',
  badName: (name: string) => `"${name}" cannot be a name in C.`,
  nameTaken: (name: string, location: string) =>
    `Not renamed: the name ${name} is already used, at ${location}.`,
  unsureOfUse: (name: string, location: string) =>
    `Not renamed: the lab cannot tell which ${name} is meant at ${location}.`,
  renameSystemCall: (name: string) =>
    `Not renamed: ${name} is a system call, and its name is also part of SYS_${name}. Change it by hand.`,

  onlyC: 'Only C files can be formatted.',
  formatTooLong: (seconds: number) => `It took more than ${seconds} seconds.`,
  cannotFormat: (cause: string) => `The file was not formatted. ${cause}`,
  cannotFormatAsStated: (cause: string) =>
    `The file was not formatted. Look for a mistake in .clang-format. ${cause}`,

  notIncluded: (name: string, header: string) =>
    `${name} is declared in ${header}, which this file does not include.`,
  notDeclared: (name: string, file: string, header: string) =>
    `${name} is defined in ${file}, but other files can use it only if it is declared in ${header}.`,
  isStatic: (name: string, file: string, header: string) =>
    `${name} is static, so only ${file} can use it. To share it, remove static and declare it in ${header}.`,
  definedBelow: (name: string) =>
    `${name} is defined further down. C needs a declaration before the first use.`,
  onlyInKernel: (name: string, file: string) =>
    `${name} is part of the kernel (${file}). A user program can reach the kernel only through a system call.`,
  onlyInUser: (name: string, file: string) =>
    `${name} belongs to the user programs (${file}). The kernel cannot use it.`,
  declareIn: (name: string, header: string) => `Declare ${name} in ${header}`,
  shareStatic: (name: string, header: string) => `Remove static, and declare ${name} in ${header}`,
  declareAbove: (name: string) => `Declare ${name} above this function`,

  notInUprogs: (name: string) =>
    `${name} is not in UPROGS in the Makefile, so it is not built and the shell cannot run it.`,
  notInObjs: (file: string) =>
    `${file} is not in OBJS in the Makefile, so it is not part of the kernel.`,
  addToList: (word: string, list: string, file: string) => `Add ${word} to ${list} in ${file}`,

  parts: {
    number: (name: string, _handler: string, file: string) => `the number SYS_${name} in ${file}`,
    declaration: (_name: string, handler: string, file: string) =>
      `a prototype of ${handler} in ${file}`,
    entry: (name: string, _handler: string, file: string) =>
      `[SYS_${name}] in the table in ${file}`,
    handler: (_name: string, handler: string, file: string) => `the function ${handler} in ${file}`,
    stub: (name: string, _handler: string, file: string) => `entry("${name}") in ${file}`,
    prototype: (name: string, _handler: string, file: string) =>
      `a prototype of ${name} in ${file}`,
  },
  incompleteCall: (name: string, needs: string[]) =>
    `The system call ${name} still needs: ${needs.join('; ')}.`,
  neverDefined: (name: string, needs: string[]) =>
    `${name} is declared but never defined. As a system call, it needs: ${needs.join('; ')}.`,
  addPart: (part: string) => `Add ${part}`,
  addAllParts: (name: string) => `Add all that the system call ${name} needs`,
  addCall: (name: string) => `Add a new system call ${name}`,
  sharedNumber: (name: string, other: string) =>
    `${name} has the same number as ${other}. Each system call needs its own.`,
  notDefined: (name: string) => `${name} is not defined.`,
  inGenerated: (location: string, message: string) =>
    `In the code that this script writes (${location}): ${message}`,
};
