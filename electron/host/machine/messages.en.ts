export const english = {
  notBooted: 'No machine has booted. Press Run first.',
  cannotReplay: (title: string, cause: string) => `${title} cannot be replayed. ${cause}`,
  building: 'The machine cannot be moved during a build.',
  gone: 'The machine is gone: another was booted, or its folder was closed.',

  theKernel: 'The kernel',
  unreadableKernel: (label: string, cause: string) => `${label}: ${cause}`,
  nothingToLoad: 'The kernel has nothing to load.',
  linkedOutsideRam: (from: string, to: string, ramFrom: string, ramTo: string) =>
    `The kernel is linked at ${from} to ${to}, but RAM is ${ramFrom} to ${ramTo}.`,

  noFault: (at: number) => `No COW fault begins at instruction ${at}.`,
  noCall: (hart: number, frame: number) => `The stack of hart ${hart} has no frame ${frame}.`,
  noHart: (id: number, count: number) => `There is no hart ${id}: the machine has ${count}.`,
  noFrame: (frame: number, count: number) => `There is no frame ${frame}: RAM has ${count}.`,
  noPageTable: (pid: number) => `No process ${pid} has a page table at this moment.`,

  tooManyWatches: (most: number) => `At most ${most} things can be watched at once.`,
  watchTooLarge: (kibibytes: number) => `At most ${kibibytes} KiB can be watched at once.`,
  noCounter: "The kernel's counter for that frame has not been found.",
  noLeafTable: (pid: number, address: string) =>
    `Process ${pid} has no last-level table for ${address}.`,
  outsideRam: (address: string) => `${address} is not in RAM, or runs past its end.`,
  notInMemory: (expression: string) =>
    `${expression} is not in memory here, so nothing can write to it.`,
  noSpan: (expression: string) => `${expression} is not in RAM, or has no size.`,
  frameLabel: (frame: string) => `the frame at ${frame}`,
  counterLabel: (frame: string) => `the counter of ${frame}`,
  pteLabel: (page: string, pid: number) => `the PTE for ${page} of process ${pid}`,
  memoryLabel: (address: string) => `the memory at ${address}`,

  invalidPte: 'not valid',
  sv39: (root: string) => `Sv39, root at ${root}`,
  pagingOff: 'paging is off',
};
