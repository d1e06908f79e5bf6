/** The reasons for verdicts on added system calls and on the student's tests of them, in English. */
import { hex } from '../../../emulator/hex.ts';
import { counted, list, number } from '../explain/findings.en.ts';

type Command = { command: string };
type Kept = { field: string };

const TRUTHS = {
  uptime: (value: number) => `the machine had been running for ${counted(value, 'second')}`,
  totalram: (value: number) => `the kernel has ${number(value)} bytes of memory`,
  freeram: (value: number) => `${number(value)} bytes were free`,
  procs: (value: number) => `there were ${value} processes`,
};

export const callReasons = {
  'needs-schedule': () =>
    'It did not recognise this kernel’s processes, their states, swtch or ticks.',
  'needs-free-list': () => 'It did not find the kernel’s list of free frames.',
  'needs-structure': ({ members }: { members: string[] }) =>
    `It did not find the one structure whose members are ${list(members)}.`,
  'other-call-name': ({ name, names }: { name: string; names: string[] }) =>
    `The kernel has no system call ${name}, but it has ${list(names)}. Use the handout’s name, and the lab can check it.`,
  'wrong-age': ({ pid, result, age }: { pid: number; result: number; age: number }) =>
    `getProcTick(${pid}) returned ${result}, but that process was created ${counted(age, 'tick')} before.`,
  'age-of-nobody': ({ pid, result }: { pid: number; result: number }) =>
    `getProcTick(${pid}) returned ${result}, but there is no such process. It must return -1.${pid === 0 ? ' An unused slot has the pid 0.' : ''}`,
  'wrong-info': (facts: {
    field: keyof typeof TRUTHS;
    name: string;
    value: bigint;
    expected: number;
  }) => `sysinfo set ${facts.name} to ${facts.value}, but ${TRUTHS[facts.field](facts.expected)}.`,
  'with-less-memory': ({ megabytes }: { megabytes: number }) =>
    `The lab built your kernel again, with PHYSTOP set for ${megabytes} MB.`,
  'member-unwritten': ({ name }: { name: string }) =>
    `The call did not write ${name} into the program’s structure. Check the address and the size of the copy.`,
  'wrote-past': ({ extra, size }: { extra: number; size: number }) =>
    `The structure has ${size} bytes, but the call wrote ${counted(extra, 'byte')} past its end.`,
  'good-pointer-refused': ({ result }: { result: number }) =>
    `sysinfo filled in the structure, but returned ${result}. It must return 0.`,
  'bad-pointer-accepted': ({ address, result }: { address: bigint; result: number }) =>
    `sysinfo returned ${result} for the address ${hex(address)}, where the structure does not lie in the program’s memory. It must return -1.`,
  'time-never-set': ({ field }: Kept) =>
    `The value comes from ${field}, which was never set for this process.`,
  'time-set-here': ({ field }: Kept) =>
    `The value comes from ${field}, which was set to a wrong value or at a wrong moment.`,
  'time-not-cleared': ({ field }: Kept) => `${field} was not 0 when the process started.`,
  'time-counted-often': ({ field }: Kept) =>
    `${field} grew more than once in a tick. Every hart gets timer interrupts, but only one keeps the time.`,
  'time-counted-late': ({ field }: Kept) =>
    `${field} was counted after the tick had woken the process, so it no longer looked asleep.`,
  'time-counted-here': ({ field }: Kept) =>
    `The value comes from ${field}, which was counted wrongly.`,
  'time-never-counted': ({ field }: Kept) => `The value comes from ${field}, which never grew.`,
  'own-program-ran': ({ command, children }: Command & { children: number }) =>
    `The lab ran ${command}${children > 0 ? `, which forked ${counted(children, 'time')}` : ''}. What it prints is left to the grader.`,
  'own-program-long': ({ command }: Command) =>
    `${command} takes long, and the lab did not wait for its end.`,
  'own-program-idle': ({ command }: Command) =>
    `${command} ended without doing its test. Make it work with no arguments, and exit with 0.`,
  'own-program-few': ({
    command,
    forked,
    children,
  }: Command & { forked: number; children: number }) =>
    `${command} forked ${counted(forked, 'time')}. It must have ${children} children.`,
  'own-program-silent': ({ command }: Command) =>
    `${command} ended without asking for its children’s times and printing them.`,
  'no-own-program': ({ name, forks }: { name: string; forks: boolean }) =>
    `No program of yours on the disk ${forks ? 'forks and ' : ''}calls ${name}. Write one, and add it to UPROGS in the Makefile.`,
};
