export const english = {
  noMake: (gcc: string) => `${gcc} is installed, but make is not on the PATH.`,
  gccBroken: (gcc: string, said: string) => `${gcc} does not run: ${said}`,
  noGcc: (prefix: string) => `No RISC-V GCC, such as ${prefix}gcc, is on the PATH.`,
  needsMkfs: "The disk's format has been changed, so the tree needs its mkfs.c.",
  targetFailed: (target: string, how: string, before: string) =>
    `Making ${target} failed (${how}), after: ${before}`,
  makeFailed: (said: string) => `make failed: ${said}`,
  makeKilled: 'make failed: it was killed',

  noEngine: 'Neither Podman nor Docker is installed.',
  startPodman: 'On Windows or macOS, run `podman machine start`.',
  startDocker: 'Start Docker Desktop or the docker service, and see that your user may use it.',
  noReason: 'it gave no reason',
  noAnswer: (engine: string, seconds: number) => `${engine} gave no answer within ${seconds} s.`,
  notWorking: (engine: string, said: string, remedy: string) =>
    `${engine} is installed but not working: ${said} ${remedy}`,
  noImage: (engine: string, archive: string) =>
    `${engine} does not have the lab's image, and its archive is not at ${archive}.`,
  getArchive: 'Make it with `npm run image`, or name a copy of it in XV6LAB_IMAGE_ARCHIVE.',
  loadingImage: (engine: string) => `Loading the toolchain into ${engine}. This is done only once.`,
  cannotLoad: (engine: string, archive: string, said: string) =>
    `${engine} cannot load ${archive}: ${said}`,
  cannotRunContainer: (engine: string, said: string) =>
    `${engine} cannot run the container: ${said}`,
  damagedAnswer: (cause: string) => `The container's answer is damaged: ${cause}`,
  tooMuchOutput: (mebibytes: number) =>
    `The build makes more than ${mebibytes} MiB, or too many files.`,
};
