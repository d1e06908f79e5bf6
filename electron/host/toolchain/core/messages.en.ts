export const english = {
  chosenByUser: 'You chose this toolchain.',
  embeddedSuffices: 'It needs nothing installed, and it supports every step of this Makefile.',
  engineRunsMake: (why: string, engine: string) => `${why} ${engine} runs make instead.`,
  containerUnusable: (cause: string) =>
    `The tree needs the container, which cannot be used. ${cause}`,
  onlyGccAccepts: (error: string) => `Clang stopped with ${error}, but GCC accepts this code.`,
  gccMayAccept: (cause: string) =>
    `This error may be a difference between Clang and GCC. The container could not be used to try GCC. ${cause}`,
  gccFailsToo: 'The lab also tried GCC in the container, and that build failed too.',
  badVariables: (typed: string) =>
    `The make variables ${typed} are not valid. Write each as NAME=VALUE, with spaces between them.`,
  noListing: (name: string) => `This build has no listing called ${name}.`,
  noEmbeddedCompiler: (name: string) => `The embedded compiler (${name}) is not installed.`,
  cannot: (what: string) => `The embedded toolchain cannot ${what}.`,
  useContainer: 'Build this tree with the container toolchain.',
  made: (target: string) => `Made ${target}`,

  cannotRead: (root: string, cause: string) => `Cannot read ${root}: ${cause}`,
  noMakefile: (root: string) => `${root} has no Makefile.`,
  leftOutLarge: (mebibytes: number) => `Left out of the build: it is over ${mebibytes} MiB.`,
  sourceTooLarge: (name: string, mebibytes: number) =>
    `${name} is over the limit of ${mebibytes} MiB for a source file.`,
  leftOutLink: 'Left out of the build: this link does not lead to a file in the tree.',
  leftOutDenied: 'Left out of the build: you do not have permission to read it.',
  includeMisspelt: (typed: string, right: string) =>
    `Write ${right} here. The lab accepts ${typed}, but make on Linux would not find it.`,
  readmeReplaced: (wanted: string, name: string) =>
    `The tree has no ${wanted}; ${name} is put on the disk instead.`,
  readmeSupplied: (wanted: string) =>
    `The tree has no ${wanted}; a short text is put on the disk instead.`,
  usesMissing: (name: string) => `The Makefile uses ${name}, which does not exist.`,
  notMade: (name: string) => `The Makefile does not make ${name}.`,
  badFileName: (name: string) => `A file cannot be called ${name}.`,

  compiling: (source: string) => `Compiling ${source}`,
  assembling: (source: string) => `Assembling ${source}`,
  linking: (output: string) => `Linking ${output}`,
  runningClang: 'Clang',
  workTooLong: (work: string, seconds: number) => `${work} took more than ${seconds} s.`,
  workOutOfMemory: (work: string, mebibytes: number) =>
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
  toolStoppedSaying: (printed: string) => `The tool stopped unexpectedly: ${printed}`,
  linkOther: (name: string) => `link ${name}: it is not an object file`,
  compileExtension: (what: string) => `compile ${what}: GCC accepts it, but Clang does not`,
  extensions: {
    nestedFunction: 'a function inside a function',
    variableField: 'a variable-length array inside a struct',
    nakedFunction: 'C code in a naked function',
    registerVariable: 'this global register variable',
    other: 'this code',
  },
  followDirective: (name: string) => `process the assembler's .${name}`,
  followScript: (command: string) => `process a linker script's ${command}`,

  phystopOverMachine: (mebibytes: number) =>
    `PHYSTOP asks for more memory than the machine's ${mebibytes} MiB.`,
  boardLacks: (option: string) =>
    `The lab cannot emulate what QEMU's option ${option} asks for, and runs without it. Use QEMU for code that needs it.`,
  noDriveImage: (file: string) =>
    `QEMU is given the disk ${file}, but the lab can neither find nor make it, and runs without it. Put the file in the tree, or make it with dd, truncate, cp or mkfs.`,
  phystopOverQemu: (needed: number, given: number) =>
    `PHYSTOP needs ${needed} MiB, but the Makefile gives QEMU ${given} MiB. The lab follows PHYSTOP.`,
  notLinked: (name: string) => `${name} is not a linked program.`,
  spansTooMuch: (name: string, mebibytes: number) => `${name} spans more than ${mebibytes} MiB.`,
  makeOtherDisk: 'make a disk whose inodes or superblock have other fields',
  learnDiskFormat: 'read the disk format from fs.h and param.h',
  diskTooLarge: (mebibytes: number) => `FSSIZE asks for a disk of more than ${mebibytes} MiB.`,
  badBlockSize: 'BSIZE must be a multiple of the sizes of struct dinode and struct dirent.',
  fewAddresses: 'struct dinode must have space for NDIRECT + 1 addresses.',
  fewInodes: 'The disk has too few inodes. Raise NINODES in mkfs/mkfs.c.',
  overFileSize: (name: string, bytes: number) =>
    `${name} is larger than the maximum size of an xv6 file, ${bytes} bytes.`,
  diskFull: (blocks: number) =>
    `The files do not fit in ${blocks} blocks. Raise FSSIZE in param.h.`,

  theMakefile: 'The Makefile',
  noRule: (name: string) => `The Makefile needs ${name}, but has no rule to make it.`,
  isMissing: (source: string) => `Is ${source} missing?`,
  outsideTree: (name: string) =>
    `${name} is outside the tree. A build may use only files inside it.`,
  lacksValue: (option: string) => `The option ${option} needs a value.`,
  tooManySteps: (max: number) => `The Makefile asks for more than ${max} steps.`,
  tooManyFiles: (max: number) => `The Makefile needs more than ${max} files.`,
  nestsTooDeep: (levels: number) => `The Makefile nests variables more than ${levels} levels deep.`,
  noIf: (keyword: string) => `This '${keyword}' has no matching 'if'.`,
  secondElse: "A conditional may have only one plain 'else'.",
  noEndif: "This conditional has no 'endif'.",
  badComparison: 'Write a comparison like this: ifeq ($(NAME),value)',
  selfReference: (name: string) => `The variable ${name} refers to itself. Use := or += for it.`,
  fewArguments: (name: string, count: number) => `The function '${name}' takes ${count} arguments.`,
  noInclude: (name: string) => `The included file ${name} is not in the tree.`,
  defineNeedsName: "'define' must be followed by one name.",
  noEndef: "This 'define' has no 'endef'.",
  notRun: (command: string) =>
    `The lab does not run ${command}, and assumes that its output is empty.`,
  strayTab:
    'This line starts with a tab but is not in a rule. Is the line above missing a final \\?',
  missingSeparator:
    'Missing separator: this line is not a rule or an assignment. A command starts with a tab.',
  noVariable: 'This assignment has no variable name.',
  unclosedReference: (bracket: string) =>
    `A variable reference is missing its closing '${bracket}'.`,
  notWordNumber: (text: string) => `${text} is not a valid word index.`,
  scriptDied: 'The script called die.',

  useAsFileName: (name: string) => `use ${name} as a file name`,
  passToLinker: (flag: string) => `pass ${flag} to the linker`,
  passToCompiler: (flag: string) => `pass ${flag} to the compiler`,
  compileNothing: 'compile without a C or assembly file',
  compileAndLink: 'run the compiler without -c',
  runCommand: (command: string) => `run the command ${command}`,
  run: (command: string) => `run ${command}`,
  makeListing: (file: string) => `make the listing ${file}`,
  expandTwice: 'expand prerequisites twice',
  loadExtension: 'load an extension into make',
  readOtherRecipes: 'read recipes that do not start with a tab',
  evaluateFile: "evaluate make's 'file' function",
  endString: 'find the end of this string',
  runPerl: (code: string) => `run the Perl ${code}`,
  followPerl: (token: string) => `understand the Perl code at ${token}`,
  followPerlEnd: 'understand the end of this Perl script',
  callPerl: (name: string) => `call the Perl function ${name}`,
  followFormat: (format: string) => `use the Perl format '${format}'`,
  followEscape: (letter: string) => `use the Perl escape '\\${letter}'`,

  noMake: (gcc: string) => `${gcc} is installed, but make is not on the PATH.`,
  gccBroken: (gcc: string, printed: string) => `${gcc} does not run: ${printed}`,
  noGcc: (prefix: string) => `No RISC-V GCC, such as ${prefix}gcc, is on the PATH.`,
  needsMkfs: 'The disk format was changed, so the tree needs its own mkfs.c.',
  targetFailed: (target: string, how: string, before: string) =>
    `Making ${target} failed (${how}), after: ${before}`,
  makeFailed: (printed: string) => `make failed: ${printed}`,
  makeKilled: 'make failed: it was killed',

  noEngine: 'Neither Podman nor Docker is installed.',
  startPodman: 'On Windows or macOS, run `podman machine start`.',
  startDocker:
    'Start Docker Desktop or the docker service, and check that your user has permission to use it.',
  noReason: 'it gave no reason',
  noAnswer: (engine: string, seconds: number) => `${engine} did not respond within ${seconds} s.`,
  notWorking: (engine: string, printed: string, remedy: string) =>
    `${engine} is installed but not working: ${printed} ${remedy}`,
  noImage: (engine: string, archive: string) =>
    `${engine} does not have the lab's image, and its archive is not at ${archive}.`,
  getArchive: 'Create it with `npm run image`, or set XV6LAB_IMAGE_ARCHIVE to a copy of it.',
  loadingImage: (engine: string) => `Loading the toolchain into ${engine}. This is done only once.`,
  cannotLoad: (engine: string, archive: string, printed: string) =>
    `${engine} cannot load ${archive}: ${printed}`,
  cannotRunContainer: (engine: string, printed: string) =>
    `${engine} cannot run the container: ${printed}`,
  withoutLimits: (engine: string) =>
    `${engine} cannot limit a container's memory and processes on this computer, so builds run with weaker limits. Rootless Podman needs cgroups v2 with the memory and pids controllers.`,
  damagedOutput: (cause: string) => `The container's output is damaged: ${cause}`,
  tooMuchOutput: (mebibytes: number) =>
    `The build makes more than ${mebibytes} MiB, or too many files.`,
};
