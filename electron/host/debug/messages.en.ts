export const english = {
  noFault: (at: number) => `No COW fault begins at instruction ${at}.`,
  noCall: (hart: number, frame: number) => `The stack of hart ${hart} has no frame ${frame}.`,
  noHart: (id: number, count: number) => `There is no hart ${id}: the machine has ${count}.`,
  noFrame: (frame: number, count: number) => `There is no frame ${frame}: RAM has ${count}.`,
  noPageTable: (pid: number) => `No process ${pid} has a page table at this moment.`,
  portInUse: (port: number) => `Cannot wait for GDB on port ${port}: another program is using it.`,
  portUnusable: (port: number, cause: string) => `Cannot wait for GDB on port ${port}: ${cause}.`,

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

  movedWhileSaving: 'The machine was moved while it was being saved. Save again.',
  kernelIn: (recording: string) => `The kernel in ${recording}`,
  runTooLarge: (megabytes: number) => `The run is over the limit of ${megabytes} MB.`,
  notAFile: (file: string) => `${file} is not a file.`,
  fileTooLarge: (file: string, megabytes: number) =>
    `${file} is over the limit of ${megabytes} MB.`,
  notARecording: (file: string) => `${file} is not a recording of xv6 Lab.`,
  otherFormat: (file: string, format: number, known: number) =>
    `${file} is in format ${format}, and this xv6 Lab reads format ${known}. Update it.`,
  otherBehaviour: (file: string, release: string, behaviour: number, known: number) =>
    `${file} was made by xv6 Lab ${release}, whose machine has behaviour ${behaviour}. This one has behaviour ${known}, and would not repeat the run. Open it with that release.`,
  damaged: (file: string, cause: string) => `${file} is damaged: ${cause}`,
  endsInHeader: 'it ends within its header.',
  cutShort: (length: number, whole: number) => `it is cut short, at ${length} of ${whole} bytes.`,
  badChecksum: 'its contents do not match their checksum.',
  cannotUnpack: (megabytes: number) => `it cannot be unpacked, or holds over ${megabytes} MB.`,
  inputOutOfOrder: 'Its input is out of order',
  unknownHart: 'it names a hart that its machine does not have.',

  invalidPte: 'not valid',
  sv39: (root: string) => `Sv39, root at ${root}`,
  pagingOff: 'paging is off',
};
