export const english = {
  built: (seconds: number, toolchain: string, reason: string) =>
    `Built in ${seconds.toFixed(1)} s with the ${toolchain} toolchain. ${reason}`,
  buildFailed: (toolchain: string, reason: string) =>
    `The build failed with the ${toolchain} toolchain. ${reason}`,
  restBuilds: (flags: string) =>
    `The rest of the tree builds. To go on without what failed, add: ${flags}`,

  notAFile: (file: string) => `${file} is not a file.`,
  fileTooLarge: (file: string, megabytes: number) =>
    `${file} is over the limit of ${megabytes} MB.`,
  waitingForGdb: (address: string, kernel: string) =>
    `Waiting for GDB on ${address}. The kernel's symbols are in ${kernel}`,
  howToQuit: 'Press Ctrl-C, or Ctrl-A and then X, to quit.',
  crashed: (hart: number, message: string) => `The kernel crashed on hart ${hart}: ${message}`,
  timedOut: (seconds: number) => `Timed out after ${seconds} s.`,
  stuck: 'The machine is stuck: every hart is waiting, and no interrupt can come.',
  guestFailed: (code: number) => `The guest reported failure ${code}.`,
};
