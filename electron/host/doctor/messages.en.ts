export const english = {
  embedded: 'Embedded toolchain',
  embeddedWorks: (clang: string, lld: string) =>
    `${clang} and ${lld}. Used unless a tree needs the container.`,
  reinstall:
    'Install the lab again (in a checkout: `npm install --include=optional`), and check that no virus scanner has removed the compiler.',

  container: 'Container toolchain',
  containerUse: 'Used for trees that the embedded toolchain cannot build.',
  containerWorks: (engine: string, version: string, use: string) =>
    `${engine} runs GCC ${version}. ${use}`,
  willLoadImage: (engine: string, use: string) =>
    `${engine} will load the lab's image on first use. ${use}`,
  noArchive: (engine: string, archive: string) =>
    `${engine} works, but the lab's image archive is not at ${archive}.`,
  installEngine: "Install Podman or Docker if a tree's Makefile needs the real make.",
  fixEngine: 'Fix Podman or Docker, or continue with the embedded toolchain.',

  host: 'Host toolchain',
  hostWorks: (version: string) =>
    `${version}. It runs a tree's Makefile on this computer, so it is used only if you choose it.`,
  installGcc: 'To build without the lab, install make and a RISC-V GCC.',
  fixGcc: 'Install GNU make, and install the RISC-V GCC again if it does not run.',

  storage: 'Storage',
  storageWorks: (data: string, cache: string) =>
    `Settings are stored in ${data}, and builds in ${cache}.`,
  lowSpace: (mebibytes: number, folder: string) => `Only ${mebibytes} MiB is free in ${folder}.`,
  freeSpace: 'Free some space, or set XV6LAB_HOME to a folder that you can write to.',

  doesNotRun: (program: string, printed: string) => `${program} does not run. ${printed}`,
  notOnPath: (program: string) => `${program} is not on the PATH. The lab does not need it.`,
  installed: (version: string, use: string) => `${version}. ${use}`,
  qemu: 'QEMU',
  qemuUse: 'Only `make qemu` uses it.',
  installQemu: 'To run `make qemu` without the lab, install QEMU 7.2 or later.',
  fixQemu: 'Install QEMU again, or remove it.',
  gdb: 'GDB for RISC-V',
  gdbUse: 'The lab itself does not use it.',
  installGdb: 'To debug from a terminal, install gdb-multiarch or riscv64-elf-gdb.',
  fixGdb: 'Install GDB again, or remove it.',
};
