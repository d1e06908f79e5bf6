export const english = {
  unknownOption: (option: string) => `${option} is not an option of QEMU. -help lists the options.`,
  strayWord: (word: string) =>
    `${word} is not an option. Give a kernel with -kernel, and a disk with -drive and -device.`,
  needsValue: (option: string) => `${option} needs a value.`,
  limit: (option: string) =>
    `The lab does not support ${option}. This is a limit of the lab: use QEMU for it.`,
  badOption: (option: string, cause: string) => `${option}: ${cause}`,
  wholeNumber: (min: number, max: number) => `Give a whole number from ${min} to ${max}.`,
  size: 'Give a size such as 128M or 1G.',
  date: 'Give utc, localtime, or a date such as 2025-01-31T08:00:00.',
  noFile: 'It names no file.',
  noDrive: 'It needs drive=ID, with the id of a -drive that no other device uses.',
  noBus: 'The bus must be a free one from virtio-mmio-bus.0 to virtio-mmio-bus.7.',
  noKernel: 'Name a kernel with -kernel FILE. -help lists the options.',
  notElf: (file: string) =>
    `${file} is not an ELF file. It is a limit of the lab that it boots no raw image: give it the linked kernel.`,
  noLog: (option: string) => `The lab does not write QEMU's log, so ${option} has no effect.`,
  lessRam: (megabytes: number) =>
    `The machine has ${megabytes} MB of RAM, which is the lab's limit and less than -m asks for.`,

  disksTooLarge: (file: string, megabytes: number) =>
    `With ${file}, the disks are over the lab's limit of ${megabytes} MB.`,
  notRaw: (file: string) => `${file} is a qcow image. The lab reads only raw images.`,
  imageInUse: (file: string) =>
    `${file} is in use. Quit the other machine that uses it, with Ctrl-A and then X.`,

  listening: (address: string) => `GDB can connect to ${address}.`,
  silent: (seconds: number) =>
    `The run was ended after ${seconds} s with no output. This is what it was doing:`,

  keys: `Press Ctrl-A, and then:
  x       quit
  c       switch between the console and the monitor
  s       save the disks to their files, with -snapshot
  t       show or hide timestamps
  b       send a break
  h       show this list
  Ctrl-A  send Ctrl-A`,
  monitorGreeting: 'The monitor. Type help for its commands, or press Ctrl-A and then C to leave.',
  monitorHelp: `info registers [-a]  the registers of one hart, or of all
info mem             the hart's page table
info status          whether the machine runs
cpu N                choose the hart
stop, cont           pause and continue
commit all           save the disks to their files, with -snapshot
quit`,
  noSuchCommand: (command: string) =>
    `The lab's monitor does not have "${command}". Type help for its commands.`,
  noSuchHart: (hart: string) => `There is no hart ${hart}.`,
  noPaging: 'Paging is off.',
};
