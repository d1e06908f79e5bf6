export const english = {
  portInUse: (port: number) => `Cannot wait for GDB on port ${port}: another program is using it.`,
  portUnusable: (port: number, cause: string) => `Cannot wait for GDB on port ${port}: ${cause}.`,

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
};
