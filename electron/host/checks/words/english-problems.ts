/** A sentence for each problem that a program in `xv6/checks/` can report. `@` is an address. */
export const PROBLEMS = {
  'fork-failed': 'fork failed although there was memory for it.',
  'sbrk-failed': 'sbrk failed although there was memory for it.',
  'pipe-failed': 'pipe failed.',
  'wait-failed': 'wait failed although there was a child to wait for.',
  'exec-failed': 'exec failed in a forked child.',
  'child-died': 'A process that did nothing wrong was killed.',
  'big-sbrk-failed': 'sbrk could not get two thirds of memory.',
  'big-fork-failed': 'fork failed for a process that holds two thirds of memory.',
  'child-differs': 'The child did not find what its parent had written before the fork@.',
  'parent-sees-child': 'The parent saw what its child wrote after the fork@.',
  'child-sees-parent': 'The child saw what its parent wrote after the fork@.',
  'third-sees-write': 'A process saw what another sharer of its page wrote@.',
  'write-lost': 'A process did not find what it had just written@.',
  'page-taken-away': 'A page changed when another process let go of its frame@.',
  'read-refused':
    'read into a copy-on-write page failed: copyout must copy such a page, not refuse it.',
  'call-refused':
    'A system call could not put its result in a copy-on-write page: copyout must copy such a page, not refuse it.',
  'result-lost': "copyout put a system call's result where its caller cannot see it.",
  'rest-of-page-lost':
    'After copyout had written to a shared page, the rest of that page was different@.',
  'result-seen-by-other': "copyout put a system call's result where another process saw it@.",
  'code-writable': 'A store to code was allowed after a fork@.',
  'code-changed': "One process's read changed the code of another@.",
  'wild-store-allowed': "A store outside the program's memory was allowed@.",
  'wild-load-allowed': "A load from outside the program's memory was allowed@.",
  'wild-call-allowed': "A system call wrote outside the program's memory@.",
  'memory-never-ends': 'A process was killed for using memory that sbrk had granted.',
  'starved-store-seen': "With no memory for a copy, a child's store reached its parent's page.",
  'starved-call-seen':
    "With no memory for a copy, copyout wrote a child's result to its parent's page.",
  'memory-shrank':
    'After some forks had come and gone, less memory could be had than before: a leak.',
  files: 'A file did not read back as it was written.',
  directories: 'mkdir, chdir, link or unlink went wrong.',
  pipes: 'A pipe did not deliver what was written to it.',
  sbrk: 'sbrk did not give zeroed memory at the right address, or a fork lost part of it.',
  wait: "wait did not return each child's status once.",
  kill: 'kill did not end a sleeping process.',
  sleep: 'sleep did not wait for the ticks that it was asked to.',
  exec: 'exec lost its arguments, or ran a program that does not exist.',
};

export function isProblem(name: string): name is keyof typeof PROBLEMS {
  return Object.hasOwn(PROBLEMS, name);
}
