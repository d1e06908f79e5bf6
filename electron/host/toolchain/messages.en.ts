export const english = {
  askedFor: 'It was asked for.',
  embeddedSuffices: 'It needs nothing installed, and it knows every step of this Makefile.',
  engineRunsMake: (why: string, engine: string) => `${why} ${engine} runs its make.`,
  containerUnusable: (cause: string) =>
    `The tree needs the container, which cannot be used. ${cause}`,
  noEmbeddedCompiler: (name: string) => `The embedded compiler (${name}) is not installed.`,
  cannot: (what: string) => `The embedded toolchain cannot ${what}.`,
  useContainer: 'Build this tree with the container toolchain.',
  made: (target: string) => `Made ${target}`,

  cannotRead: (root: string, cause: string) => `Cannot read ${root}: ${cause}`,
  noMakefile: (root: string) => `${root} has no Makefile.`,
  leftOutLarge: (mebibytes: number) => `Left out of the build: it is over ${mebibytes} MiB.`,
  leftOutLink: 'Left out of the build: this link does not lead to a file in the tree.',
  leftOutDenied: 'Left out of the build: permission to read it is denied.',
  readmeReplaced: (wanted: string, name: string) =>
    `The tree has no ${wanted}; ${name} takes its place on the disk.`,
  readmeSupplied: (wanted: string) =>
    `The tree has no ${wanted}; a short text takes its place on the disk.`,
  usesMissing: (name: string) => `The Makefile uses ${name}, which does not exist.`,
  notMade: (name: string) => `The Makefile does not make ${name}.`,
  badFileName: (name: string) => `A file cannot be called ${name}.`,

  compiling: (source: string) => `Compiling ${source}`,
  assembling: (source: string) => `Assembling ${source}`,
  linking: (output: string) => `Linking ${output}`,
  runningClang: 'Clang',
  workTooLong: (work: string, seconds: number) => `${work} took more than ${seconds} s.`,
  workTooHungry: (work: string, mebibytes: number) =>
    `${work} needed more than ${mebibytes} MiB of memory.`,
  workTooLarge: (work: string, mebibytes: number) => `${work} made more than ${mebibytes} MiB.`,
  buildTooLong: (seconds: number) => `The build took more than ${seconds} s.`,
  buildTooLarge: (mebibytes: number) => `The build makes more than ${mebibytes} MiB.`,
  fileTooLarge: (mebibytes: number) => `This would make a file of over ${mebibytes} MiB.`,
  tooMuchWork: (subject: string) => `${subject} takes too much work to evaluate.`,
  tooDeep: (subject: string, levels: number) =>
    `${subject} recurses more than ${levels} levels deep.`,
  cannotRun: (program: string, cause: string) => `Cannot run ${program}: ${cause}`,
  toolStopped: 'The tool stopped unexpectedly.',
  toolStoppedSaying: (said: string) => `The tool stopped unexpectedly: ${said}`,
  linkOther: (name: string) => `link ${name}: it is no object file`,
  followDirective: (name: string) => `follow the assembler's .${name}`,
  followScript: (command: string) => `follow a linker script's ${command}`,

  beyondMachine: (mebibytes: number) =>
    `PHYSTOP asks for more memory than the machine's ${mebibytes} MiB.`,
  beyondQemu: (needed: number, given: number) =>
    `PHYSTOP needs ${needed} MiB, but the Makefile gives QEMU ${given} MiB. The lab follows PHYSTOP.`,
  notLinked: (name: string) => `${name} is not a linked program.`,
  spansTooMuch: (name: string, mebibytes: number) => `${name} spans more than ${mebibytes} MiB.`,
  makeOtherDisk: 'make a disk whose inodes or superblock have other fields',
  learnDiskFormat: "learn the disk's format from fs.h and param.h",
  diskTooLarge: (mebibytes: number) => `FSSIZE asks for a disk of more than ${mebibytes} MiB.`,
  oddBlockSize: 'BSIZE must be a multiple of the sizes of struct dinode and struct dirent.',
  fewAddresses: 'struct dinode must have room for NDIRECT + 1 addresses.',
  fewInodes: 'The disk has too few inodes. Raise NINODES in mkfs/mkfs.c.',
  overFileSize: (name: string, bytes: number) =>
    `${name} is larger than the ${bytes} bytes of an xv6 file.`,
  diskFull: (blocks: number) =>
    `The files do not fit in ${blocks} blocks. Raise FSSIZE in param.h.`,
};
