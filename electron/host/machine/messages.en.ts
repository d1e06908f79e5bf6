export const english = {
  notBooted: 'No machine has booted. Press Run first.',
  cannotReplay: (title: string, cause: string) => `${title} cannot be replayed. ${cause}`,
  building: 'The machine cannot be moved during a build.',
  gone: 'The machine is gone: another was booted, or its folder was closed.',

  theKernel: 'The kernel',
  unreadableKernel: (label: string, cause: string) => `${label}: ${cause}`,
  nothingToLoad: 'The kernel has nothing to load.',
  linkedOutsideRam: (from: string, to: string, ramFrom: string, ramTo: string) =>
    `The kernel is linked at ${from} to ${to}, but RAM is ${ramFrom} to ${ramTo}.`,
};
