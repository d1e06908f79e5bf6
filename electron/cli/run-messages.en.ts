export const english = {
  built: (seconds: number, toolchain: string, reason: string) =>
    `Built in ${seconds.toFixed(1)} s with the ${toolchain} toolchain. ${reason}`,
  buildFailed: (toolchain: string, reason: string) =>
    `The build failed; see the errors above. The ${toolchain} toolchain was used. ${reason}`,
  restBuilds: (flags: string) =>
    `The rest of the tree builds. To continue without the parts that failed, add: ${flags}`,

  waitingForGdb: (address: string, kernel: string) =>
    `Waiting for GDB on ${address}. The kernel's symbols are in ${kernel}`,
  howToQuit: 'Press Ctrl-C, or Ctrl-A and then X, to quit.',
  crashed: (hart: number, message: string) => `The kernel crashed on hart ${hart}: ${message}`,
  timedOut: (seconds: number) => `Timed out after ${seconds} s.`,
  stuck: 'The machine is stuck: every hart is waiting, and no interrupt can come.',
  guestFailed: (code: number) => `xv6 powered off and reported failure ${code}.`,
};
