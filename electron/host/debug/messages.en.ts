export const english = {
  portInUse: (port: number) => `Cannot wait for GDB on port ${port}: another program is using it.`,
  portUnusable: (port: number, cause: string) => `Cannot wait for GDB on port ${port}: ${cause}.`,
  pastIsFixed:
    'GDB cannot write here: a recorded moment cannot be changed. Continue to the newest moment of a run that has not ended, and write there.',

  movedWhileSaving: 'Saving was interrupted by another debugger command. Save again.',
  kernelIn: (recording: string) => `The kernel in ${recording}`,
  runTooLarge: (megabytes: number) => `The run is over the limit of ${megabytes} MB.`,
  notARecording: (file: string) => `${file} is not a recording of xv6 Lab.`,
  otherFormat: (file: string, format: number, known: number) =>
    `${file} is in format ${format}, and this xv6 Lab reads format ${known}. Update xv6 Lab.`,
  otherBehaviour: (file: string, release: string, behaviour: number, known: number) =>
    `${file} was made by xv6 Lab ${release}, with emulator version ${behaviour}. This xv6 Lab has emulator version ${known}, and cannot replay it. Open it with that release.`,
  damaged: (file: string, cause: string) => `${file} is damaged: ${cause}`,
  endsInHeader: 'it ends within its header.',
  cutShort: (length: number, whole: number) =>
    `it is incomplete, with ${length} of ${whole} bytes.`,
  badChecksum: 'its contents do not match their checksum.',
  cannotUnpack: (megabytes: number) => `it cannot be unpacked, or holds over ${megabytes} MB.`,
  inputOutOfOrder: 'Its input is out of order',
  impossibleWrite: 'it writes to memory or a register that its machine does not have.',
  unknownHart: 'it refers to a hart that its machine does not have.',
};
