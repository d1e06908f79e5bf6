const CHOOSE_TREE = "Choose the xv6 tree's own folder, or move out what is not part of it.";

export const english = {
  treeIsIn: (folder: string) => `The tree is in ${folder}`,
  otherTrees: (folders: string[]) =>
    `There are other trees, which were not opened: ${folders.join(', ')}`,
  partOfTree: (root: string) => `That folder is part of the tree in ${root}`,
  appliedToStarter: 'These are only changed files. The rest come from the starter.',
  appliedTo: (base: string) => `These are only changed files. The rest come from ${base}.`,
  appliedToIncluded:
    'This hand-in was made against another base. It includes that base, which is used.',
  placedAs: (name: string, target: string) => `${name} as ${target}`,
  placed: (files: string[]) =>
    `These files had no folder, so the lab placed them here: ${files.join(', ')}`,
  leftOut: (files: string[]) => `Not part of the tree: ${files.join(', ')}`,
  unpackedInto: (root: string) => `Unpacked into ${root}`,
  baseNotRecorded: (cause: string) => `The tree's base is not recorded. ${cause}`,

  noTree: (source: string) =>
    `${source} contains no xv6 tree: there is no Makefile next to a kernel/ folder.`,
  unpackInner: (archive: string) => `If the tree is in ${archive}, unpack that first.`,
  noTreeUnreadable: (source: string, folder: string) =>
    `No xv6 tree was found in ${source}, where ${folder} cannot be read.`,
  x86: (source: string) => `${source} is the x86 xv6. The lab runs xv6-riscv.`,
  needsBase: (source: string) =>
    `${source} contains only changed files. Choose the base tree that they belong to.`,
  notABase: (source: string) => `${source} cannot be a base: it is not a complete tree.`,
  conflictingFiles: (first: string, second: string, target: string) =>
    `${first} and ${second} differ, and both would be ${target}.`,
  tooManyFiles: (root: string, limit: number) =>
    `${root} contains more than ${limit} files. ${CHOOSE_TREE}`,
  tooManyBytes: (root: string, megabytes: number) =>
    `${root} contains more than ${megabytes} MB of files. ${CHOOSE_TREE}`,

  nameClash: (name: string) =>
    `${name} has the name of another file, on a disk that may ignore case. Rename one of them.`,
  notEmpty: (folder: string) => `${folder} is not empty. Choose a new or empty folder.`,
  notAFolder: (folder: string) => `${folder} is a file, not a folder.`,
  cannotBeMade: (folder: string) => `${folder} cannot be created`,
  watchFailed: (cause: string) => `The lab may not notice changes to files: ${cause}`,

  overEditorLimit: (file: string, megabytes: number) =>
    `${file} is over the editor's limit of ${megabytes} MB.`,
  unportableName: (name: string) => `"${name}" cannot be a file name on Windows. Choose another.`,
  productName: (file: string) =>
    `${file} is named like a build product or a tool's own file. Choose another name.`,
  notText: (file: string) => `${file} is not a text file.`,
  changedOutside: (file: string) => `${file} was changed outside the lab.`,
  deletedOutside: (file: string) => `${file} was deleted outside the lab.`,
  intoItself: (folder: string) => `${folder} cannot be moved into itself.`,
  exists: (file: string) => `${file} already exists.`,
  notAFile: (file: string) => `${file} is not a file.`,
  outsideTree: (file: string) => `${file} is not a path inside the tree.`,
  notInTrash: 'That file is not in the trash of this tree.',
  existsAgain: (file: string) => `${file} exists again. Rename it first.`,

  archives: {
    rar: 'a RAR archive',
    sevenZip: 'a 7-Zip archive',
    gzip: 'a gzip archive',
    xz: 'an xz archive',
    bzip2: 'a bzip2 archive',
    tar: 'a tar archive',
  },
  otherArchive: (zip: string, kind: string) => `${zip} is ${kind}, not a zip. Unpack it first.`,
  tooManyEntries: (zip: string, count: number, limit: number) =>
    `${zip} contains ${count} files; the limit is ${limit}.`,
  entryErrors: {
    outside: 'would be unpacked outside its folder',
    link: 'is a link',
    name: 'is not a file name',
    password: 'needs a password',
    method: 'is not compressed with Deflate. Unpack the zip first, for example with 7-Zip',
  },
  entryRefused: (zip: string, entry: string, error: string) =>
    `${zip} is refused: ${entry} ${error}.`,
  unpacksTooLarge: (zip: string, megabytes: number) => `${zip} unpacks to over ${megabytes} MB.`,
  failsChecksum: (entry: string) => `${entry} fails its checksum`,
  damagedZip: (zip: string, cause: string) => `${zip} is not a zip, or is damaged (${cause}).`,
  neitherFolderNorZip: (file: string) => `${file} is neither a folder nor a zip.`,
  zipTooLarge: (zip: string, megabytes: number) =>
    `${zip} is over the limit of ${megabytes} MB for a zip.`,
};
