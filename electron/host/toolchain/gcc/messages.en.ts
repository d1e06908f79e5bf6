export const english = {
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
  damagedOutput: (cause: string) => `The container's output is damaged: ${cause}`,
  tooMuchOutput: (mebibytes: number) =>
    `The build makes more than ${mebibytes} MiB, or too many files.`,
};
