export const english = {
  baseMessage: 'Start from the base',
  commitFailed: 'Nothing was committed',
  restoreFailed: 'Nothing was restored',

  noMessage: 'Write a message that says what this commit does.',
  messageTooLong: (limit: number) =>
    `The message is over the limit of ${limit.toLocaleString('en')} characters.`,
  noAuthor: 'Enter your name and e-mail address: git records them with each commit.',
  badName: 'Enter a name, on one line and without < or >.',
  badEmail: 'Enter an e-mail address, with an @ and without spaces, < or >.',
  authorTooLong: (limit: number) => `A name or an address may have at most ${limit} characters.`,
  nothingToCommit:
    'There is nothing to commit: these files have not changed since the last commit.',

  noRepository: 'This tree has no git repository yet. Your first commit will create one.',
  locked: (lock: string) =>
    `Git is running in this repository. Try again when it has finished. If no git is running, delete ${lock}`,
  headMoved: 'Git changed the branch during the commit, so nothing was committed. Try again.',
  inProgress: (command: string) =>
    `A git ${command} is in progress. Finish it with "git ${command} --continue", or cancel it with "git ${command} --abort".`,
  conflicted: (file: string) =>
    `${file} has an unresolved conflict. Resolve it, then run "git add" on it.`,
  damaged: (file: string) =>
    `The git repository cannot be read: ${file} is missing or damaged. The lab has not changed it.`,
  unsupported: (part: string) =>
    `The lab cannot work with this git repository (${part}), and has not changed it. Use git directly.`,
  indexVersion4:
    'The lab cannot read version 4 of git\'s index. Run "git update-index --index-version 2", or use git directly.',
  unreadableIndex: (file: string) =>
    `The lab cannot use ${file}: it is split, sparse or damaged, or contains a name that is not UTF-8. Use git directly for this repository.`,
  nameNotUtf8: (name: string) =>
    `The repository contains a name that is not UTF-8, ${name}. Use git directly for this commit.`,
  missingObject: (id: string) => `The git repository has no object ${id}.`,
  unreadableObject: (id: string, cause: string) => `Git object ${id} cannot be read: ${cause}`,
  filtered: (file: string, attribute: string) =>
    `${file} has the git attribute "${attribute}", which the lab cannot apply. Use git directly for that file.`,
  fileTooLarge: (file: string, megabytes: number) =>
    `${file} is over the limit of ${megabytes} MB.`,

  notSource: (file: string) => `${file} is not a source file of this tree.`,
  treeNotInCommit: 'That commit contains no files of this tree.',
  inTheWay: (file: string) => `${file} is a file, but a folder with that name is needed.`,
  noBackup: 'That backup is no longer in this workspace.',
  backupDamaged: (archive: string, file: string) =>
    `${archive} is damaged: ${file} is missing from it.`,
  restoreStopped: (cause: string) =>
    `The restore did not finish. ${cause} The files that it replaced are under "Backups".`,
};
