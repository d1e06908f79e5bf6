export const english = {
  causes: {
    ENOENT: 'there is no such file or folder',
    EEXIST: 'it already exists',
    ENOTEMPTY: 'the folder is not empty',
    EISDIR: 'it is a folder',
    ENOTDIR: 'part of the path is a file, not a folder',
    ENAMETOOLONG: 'the name is too long',
    ELOOP: 'its links form a loop',
    EACCES: 'permission is denied',
    EPERM: 'permission is denied',
    EROFS: 'the disk is read-only',
    ENOSPC: 'the disk is full',
    EDQUOT: 'your disk quota is used up',
    EFBIG: 'the disk does not allow a file this large',
    EIO: 'the disk reports an error',
    EBUSY: 'another program is using it',
  },
  cannotWrite: 'Cannot write',
  systemError: (subject: string, cause: string) => `${subject}: ${cause}.`,

  newerFormat: (file: string) => `${file} was written by a newer xv6 Lab. Update this one.`,
  damaged: (file: string, cause: string) => `${file} is damaged, or has a mistake: ${cause}`,
  notJson: 'it is not JSON.',
  jsonUnexpected: (line: number, column: number, found: string) =>
    `it is not JSON. At line ${line}, column ${column}, ${found} is not expected.`,
  jsonEnds: (line: number, column: number) =>
    `it is not JSON. It ends too soon, at line ${line}, column ${column}.`,
  fieldError: (field: string, error: string) => `✖ ${error}\n  → at ${field}`,
  schemaError: (error: string) => `✖ ${error}`,

  noFolder: 'No folder is open.',
  noDesktop: 'A browser has no native dialogs.',

  defaultSettings: (cause: string) => `${cause}\nStarting with default settings.`,
  settingsNotSaved: (cause: string) => `Settings were not saved: ${cause}`,
};
