export const english = {
  damaged: (archive: string, format: string, cause: string) =>
    `${archive} is a damaged or incomplete ${format} archive (${cause}).`,
  endsEarly: 'it ends too soon',
  unreadable: 'its contents cannot be read',
  encrypted: (archive: string) => `${archive} needs a password.`,
  oneVolume: (archive: string) =>
    `${archive} is one part of an archive that was split into several files. Unpack it first.`,
  tooManyFiles: (archive: string, limit: number) =>
    `${archive} contains more than the limit of ${limit} files.`,

  damagedPatch: (patch: string, cause: string) => `The patch ${patch} is damaged (${cause}).`,
  noChanges: 'it lists no changes',
  doesNotFit: (patch: string, file: string, line: number) =>
    `The patch ${patch} does not fit ${file} at line ${line}. It may have been made from another base.`,
  notInBase: (patch: string, file: string) =>
    `The patch ${patch} changes ${file}, which the base does not have.`,
  notText: (patch: string, file: string) =>
    `The patch ${patch} does not give ${file} as text, so that file was not changed.`,
  severalTrees: (folders: string[]) =>
    `The patches change more than one tree: ${folders.join(', ')}`,
  outsideTree: (files: string[]) =>
    `These files of the patches are outside the tree, and were left out: ${files.join(', ')}`,
  applied: (patches: string[]) => `Applied to the base: ${patches.join(', ')}`,
};
