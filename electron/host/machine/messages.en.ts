export const english = {
  notBooted: 'No machine has booted. Press Run first.',
  cannotReplay: (title: string, cause: string) => `${title} cannot be replayed. ${cause}`,
  building: 'You cannot step or go to another moment during a build.',
  gone: 'This machine no longer exists: another was booted, or its folder was closed.',

  notAFile: (file: string) => `${file} is not a file.`,
  fileTooLarge: (file: string, megabytes: number) =>
    `${file} is over the limit of ${megabytes} MB.`,
  theKernel: 'The kernel',
  unreadableKernel: (label: string, cause: string) => `${label}: ${cause}`,
  nothingToLoad: 'The kernel has nothing to load.',
  linkedOutsideRam: (from: string, to: string, ramFrom: string, ramTo: string) =>
    `The kernel is linked at ${from} to ${to}, but RAM is ${ramFrom} to ${ramTo}.`,

  noFault: (at: number) => `No COW fault begins at instruction ${at}.`,
  noCall: (hart: number, frame: number) => `Hart ${hart} has no stack frame ${frame}.`,
  noHart: (id: number, count: number) => `There is no hart ${id}: the machine has only ${count}.`,
  noFrame: (frame: number, count: number) =>
    `There is no frame ${frame}: RAM has only ${count} frames.`,
  noPageTable: (pid: number) =>
    `Process ${pid} does not exist at this moment, or has no page table.`,

  tooManyWatches: (max: number) => `You can set at most ${max} watchpoints.`,
  watchTooLarge: (kibibytes: number) => `At most ${kibibytes} KiB can be watched at once.`,
  noCounter: "The kernel's reference count for that frame has not been found.",
  noLeafTable: (pid: number, address: string) =>
    `Process ${pid} has no level-0 page table for ${address}.`,
  outsideRam: (address: string) => `${address} is not in RAM, or runs past its end.`,
  notInMemory: (expression: string) =>
    `${expression} is not in memory here, so nothing can write to it.`,
  noSpan: (expression: string) => `${expression} is not in RAM, or has no size.`,
  frameLabel: (frame: string) => `the frame at ${frame}`,
  counterLabel: (frame: string) => `the reference count of ${frame}`,
  pteLabel: (page: string, pid: number) => `the PTE for ${page} of process ${pid}`,
  memoryLabel: (address: string) => `the memory at ${address}`,

  invalidPte: 'not valid',
  sv39: (root: string) => `Sv39, root at ${root}`,
  pagingOff: 'paging is off',
};
