import { plural } from '../core/ui/format.ts';

export const english = {
  title: 'Hand in',
  hint: 'Pack your changes and your report into the zip that the course asks for',
  firstId: 'Your student number',
  secondId: 'Your partner’s, if you have one',
  report: 'Report',
  sources: { written: 'Write it here', brought: 'Bring a file' },
  reportText: 'Text of the report',
  reportPrompt:
    'Keep it short: what you changed at each step and why, and how you tested it. It is saved in your tree as you type.',
  reportFile: 'A PDF, Word, Markdown or text file',
  reportChanged: 'The report’s file was changed outside this box.',
  takeFile: 'Take the file',
  keepText: 'Keep this text',
  leaveUnsaved: {
    title: 'The report is not saved',
    message: 'If you go on, what you have typed since its last save is lost.',
    action: 'Go on',
  },
  files: (count: number) => plural(count, 'file'),
  fileList: 'Changed and added files',
  kinds: { added: 'Added', changed: 'Changed', deleted: 'Deleted' },
  changeBase: 'Change the base…',
  folder: 'Save the zip in',
  choose: { report: 'Choose your report', folder: 'Choose where to save the zip' },
  write: 'Write and check the zip',

  zip: 'The zip',
  holds: (files: number, reports: string[], size: string) =>
    `Written, with ${[plural(files, 'changed or added file'), ...reports].join(' and ')} (${size})`,
  checksum: 'SHA-256 checksum',
  verification: 'As an assistant will find it',
  verifying: 'Laying the zip over the base, building it and checking it…',
  allPass: 'Every check passes.',
  builds: 'It builds.',
  standsAnyway: 'You can hand this zip in as it is, or mend what fails and write it again.',
  notVerified: (cause: string) => `The zip is written, but could not be checked. ${cause}`,
  next: 'The lab sends nothing anywhere: upload this zip as your course asks.',
  nextInExam: 'You may go on working. At the deadline, what you have then is handed in instead.',
  reveal: 'Show in its folder',
  done: 'Done',
  keepWorking: 'Keep working',
  finish: 'Finish the exam…',
  confirmFinish: {
    title: 'Finish the exam?',
    message:
      'Your work is handed in as it stands. After that only a proctor can let you change it.',
    action: 'Finish',
  },
};
