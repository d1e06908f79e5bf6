/**
 * What `npm run test:quick` runs: tests that need no browser and take little time. Together they
 * must stay well under two minutes on two cores.
 */
const host = [
  'course/course.test.ts',
  'grading/reading.test.ts',
  'grading/reports.test.ts',
  'handout/',
  'history/restore.test.ts',
  'lab.test.ts',
  'messages.test.ts',
  'platform/',
  'symbols/',
  'toolchain/makefile.test.ts',
  'toolchain/perl.test.ts',
  'workspace/',
];
const emulator = ['devices', 'instructions', 'machine', 'paging', 'privilege', 'scheduling'];

export const QUICK_TESTS = [
  // These also build a kernel, boot it and run every check on it.
  'tests/stored-formats/',
  'tests/docs.test.ts',
  'tests/glossary.test.ts',
  'tests/electron/main/',
  'tests/electron/protocol/',
  'tests/renderer/',
  'tests/xv6/handout.test.ts',
  ...host.map((name) => `tests/electron/host/${name}`),
  ...emulator.map((name) => `tests/emulator/${name}.test.ts`),
];
