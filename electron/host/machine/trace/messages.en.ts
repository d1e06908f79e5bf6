export const english = {
  noProcesses:
    'The lab cannot tell which process a hart runs: it found no struct proc with a pid and a page table, or no pointer to one in cpus.',
  noStates:
    'The lab cannot follow the scheduler: struct proc has no state whose enum has RUNNABLE or READY.',
  noContextSwitch:
    'The lab cannot follow the scheduler: the kernel has no function swtch, or struct proc holds no struct context.',
  noProcessTable:
    'The processes are not in one array, so each is first seen when its fork returns. Its waiting and response times may be too short.',
  noChannels: 'The lab cannot tell what a process sleeps on: struct proc has no chan.',
  unknownStates: (names: string) =>
    `The lab does not know what these states mean, and shows them as asleep: ${names}.`,
  noCallTable:
    'The lab found no table of system calls, so it names each by the sys_ function that runs.',
  noSpinLocks:
    'Spinlocks are not counted: the kernel has no function acquire that uses an atomic swap.',
  noSleepLocks: 'Sleep locks are not counted: the lab found no acquiresleep and sleep to follow.',
  slicesDropped: (seconds: number) =>
    `The run is too long to keep whole, so the scheduling of its first ${seconds} s is left out.`,
  callsDropped: (count: number) =>
    `The run is too long to keep whole, so its first ${count.toLocaleString('en-GB')} system calls are left out.`,
  saved: (file: string) => `The trace is in ${file}. Perfetto can open it.`,
};
