export const english = {
  baseMessage: 'Start from the base',
  commitFailed: 'Nothing was committed',
  restoreFailed: 'Nothing was restored',

  noMessage: 'Write a message that says what this commit does.',
  messageTooLong: (limit: number) =>
    `The message is over the limit of ${limit.toLocaleString('en')} characters.`,
  noAuthor: 'Give your name and e-mail address: git records them with each commit.',
  badName: 'Give a name, on one line and without < or >.',
  badEmail: 'Give an e-mail address, with an @ and without spaces, < or >.',
  authorTooLong: (limit: number) => `A name or an address may have at most ${limit} characters.`,
  nothingToCommit: 'There is nothing to commit: these files are as the last commit has them.',

  noRepository: 'This tree has no git repository yet. Its first commit makes one.',
  locked: (lock: string) =>
    `Git is at work in this repository. Try again when it has finished. If no git is running, delete ${lock}`,
  headMoved: 'Git moved the branch meanwhile, so nothing was committed. Try again.',
  underWay: (command: string) =>
    `A git ${command} is under way. Finish it with "git ${command} --continue", or give it up with "git ${command} --abort".`,
  conflicted: (file: string) =>
    `${file} has an unresolved conflict. Resolve it, then run "git add" on it.`,
  damaged: (file: string) =>
    `The git repository cannot be read: ${file} is missing or damaged. The lab leaves it as it is.`,
  unsupported: (part: string) =>
    `The lab cannot work with this git repository (${part}), and leaves it as it is. Use git itself for it.`,
  indexVersion4:
    'The lab cannot read version 4 of git\'s index. Run "git update-index --index-version 2", or use git itself.',
  unreadableIndex: (file: string) =>
    `The lab cannot use ${file}: it is split, sparse or damaged, or holds a name that is not UTF-8. Use git itself for this repository.`,
  nameNotUtf8: (name: string) =>
    `The repository holds a name that is not UTF-8, ${name}. Use git itself for this commit.`,
  missingObject: (id: string) => `The git repository has no object ${id}.`,
  unreadableObject: (id: string, cause: string) => `Git object ${id} cannot be read: ${cause}`,
  filtered: (file: string, attribute: string) =>
    `${file} has the git attribute "${attribute}", which the lab cannot apply. Use git itself for that file.`,
  fileTooLarge: (file: string, megabytes: number) =>
    `${file} is over the limit of ${megabytes} MB.`,

  notWork: (file: string) => `${file} is not a source file of this tree.`,
  treeNotInCommit: 'That commit has no file of this tree.',
  inTheWay: (file: string) => `${file} is in the way of a folder of that name.`,
  noKept: 'That kept work is no longer in this workspace.',
  keptDamaged: (archive: string, file: string) => `${archive} is damaged: it lacks ${file}.`,
  restoreStopped: (cause: string) =>
    `The restore stopped part-way. ${cause} What it replaced is under "Kept by restores".`,
};
