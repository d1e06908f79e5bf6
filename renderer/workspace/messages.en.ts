import { formatCount, plural } from '../core/ui/format.ts';

const ago = new Intl.RelativeTimeFormat('en', { numeric: 'auto' });

export const english = {
  headline: 'See what a kernel really does.',
  intro:
    'Edit xv6, boot it on a RISC-V machine that runs inside the lab, and watch its system calls, its scheduler and every frame of its memory.',
  start: 'Start the assignment',
  startHint: 'A fresh xv6, for the phase that you choose',
  openFolder: 'Open a folder',
  openFolderHint: 'Your own xv6, with the changes of earlier phases',
  openZip: 'Open a zip',
  openZipHint: 'A whole tree, or a hand-in of only the changed files',
  recent: 'Recent',
  noRecent: 'The trees that you open will be listed here.',
  missing: 'Not found',
  forget: (name: string) => `Remove ${name} from the list`,
  openedAgo: (minutes: number) => {
    if (minutes < 1) return 'just now';
    if (minutes < 60) return ago.format(-Math.round(minutes), 'minute');
    if (minutes < 24 * 60) return ago.format(-Math.round(minutes / 60), 'hour');
    return ago.format(-Math.round(minutes / (24 * 60)), 'day');
  },
  version: (version: string) => `Version ${version}`,
  openRecording: 'Open a recording',
  grade: 'Grade submissions',
  doctor: 'Check this computer',
  shortcuts: 'Keyboard shortcuts',
  forkSteps: [
    { title: 'One process', text: 'Its pages are in frames of its own.' },
    { title: 'After fork', text: 'Parent and child share every frame, read-only.' },
    { title: 'After a write', text: 'The store faults, and only that frame is copied.' },
  ],

  course: 'The course',
  assignment: 'Assignment',
  phases: 'Phases of the course',
  phasesHint:
    'You take one tree through all the phases. The lab keeps your files for each, so you can always go back.',
  phaseNumber: (number: number | null) => (number === null ? 'Extra' : `Phase ${number}`),
  phaseTitle: (number: number | null, title: string) =>
    `${number === null ? 'Extra' : `Phase ${number}`}: ${title}`,
  begin: 'Start',
  alone: 'done alone',
  due: (time: string) => `due ${time}`,
  points: (score: number, max: number) => `${formatCount(score)} / ${formatCount(max)}`,
  phaseStates: { current: 'In progress', saved: 'Started', new: 'Not started' },
  zipWritten: 'Zip written',
  keptWhenLeft: (title: string) =>
    `Your work on “${title}” is kept. You can go back to it, and hand it in, at any time.`,
  stay: { title: 'Keep working', hint: 'You are on this phase now' },
  resume: { title: 'Return to this phase', hint: 'Its files come back as you left them' },
  starts: {
    previous: (title: string) => ({
      title: 'Continue with my files',
      hint: `Your files from “${title}” become the base of this phase`,
    }),
    base: () => ({
      title: 'Start from the course’s base',
      hint: 'A clean xv6 for this phase, without your earlier work',
    }),
  },
  restarts: {
    previous: (title: string) => ({
      title: 'Start again from my earlier files',
      hint: `Those from “${title}”. This phase’s changes go to Backups`,
    }),
    base: () => ({
      title: 'Start again from the course’s base',
      hint: 'This phase’s changes go to Backups',
    }),
  },
  sameFiles: {
    title: 'These files are for this phase',
    hint: 'The files stay as they are. The handout, checks and zip name change',
  },

  newHint: 'The lab writes an ordinary xv6 tree into a new or empty folder.',
  folder: 'Folder',
  courseFile: 'Course file',
  courseHint: 'Only if your instructor gave you one',
  chooseCourse: 'Choose the course file',
  chooseParent: 'Choose where to put the new folder',
  create: 'Create and open',
  opening: 'Opening…',

  baseTitle: 'Which tree do these files change?',
  baseHint: (name: string) =>
    `${name} holds only changed files. The lab applies them to a copy of the tree that they came from.`,
  changeBase: {
    title: 'Which tree should your changes be compared with?',
    hint: 'Choose the tree that your course grades against. Your files stay as they are.',
  },
  bases: {
    starter: { title: 'The lab’s starter', hint: 'The tree that “Start the assignment” writes' },
    folder: { title: 'A folder…', hint: 'Such as the tree as it was after the previous phase' },
    zip: { title: 'A zip…', hint: 'A whole tree, zipped' },
  },
  chooseBase: 'Choose the base tree',

  notes: (count: number) => plural(count, 'note'),
  notesTitle: 'About this tree',
  hasNotes: (count: number) => `The lab has ${plural(count, 'note')} about this tree.`,
  readNotes: 'Read',
};
