/** All that the inspector says. Addresses arrive in hexadecimal. */

/** Text that is kept, and so is put into words each time it is shown. */
export type Wording = () => string;

/** By exception code. `@` stands for the address in `tval`. */
const EXCEPTIONS: Readonly<Record<number, string | undefined>> = {
  0: 'misaligned jump to @',
  1: 'instruction access fault at @',
  2: 'illegal instruction',
  3: 'breakpoint',
  4: 'misaligned load from @',
  5: 'load access fault at @',
  6: 'misaligned store to @',
  7: 'store access fault at @',
  8: 'system call from user mode',
  9: 'system call from supervisor mode',
  11: 'system call from machine mode',
  12: 'instruction page fault at @',
  13: 'load page fault at @',
  15: 'store page fault at @',
};

export const english = {
  exceptions: EXCEPTIONS,
  otherException: (code: number) => `exception ${code}`,
  /** By interrupt code, without its two low bits, which give the mode. */
  interrupts: ['software interrupt', 'timer interrupt', 'device interrupt'],
  otherInterrupt: 'unknown interrupt',
  address: (address: string) => address,
  noHandler: (register: string) => `The kernel traps for ever: ${register} names no handler yet.`,
  helplessHandler: (vector: string) =>
    `The kernel traps for ever: its handler at ${vector} cannot deal with it.`,
  stackOverflow: (trap: string) => `${trap}: the kernel stack has overflowed`,

  freeYetMapped: 'free, yet still mapped',
  kernelTable: (level: number) => `level-${level} page table of the kernel`,
  owner: (name: string, pid: number) => `${name || 'process'} (${pid})`,
  tableOf: (level: number, owner: string) => `level-${level} page table of ${owner}`,
  trapframeOf: (owner: string) => `trapframe of ${owner}`,
  stackOf: (owner: string) => `kernel stack of ${owner}`,
  abovePhystop: 'unused: above PHYSTOP',
  guardPage: "guard page below a program's stack",
  programCode: 'program code',
  programCodeOrData: 'program code or data',
  programData: 'program data',
  trampoline: 'trampoline',
  kernelCode: 'kernel code',
  kernelConstants: 'kernel constants',
  kernelData: 'kernel data',
  kernelVariables: (names: string[]) => `kernel data: ${names.join(', ')}`,

  optimisedOut: '<optimised out>',
  unreadable: '<unreadable>',

  noProcesses: (why: string) => `Processes are not shown: ${why}.`,
  noFreeFrames: (why: string) => `Every frame with no known use is shown as free: ${why}.`,
  noStructProc: 'the kernel has no struct proc',
  noPid: (struct: string) => `${struct} has no pid`,
  noPageTable: (struct: string) => `${struct} has no page table`,
  noProcessTable: 'no variable holds or points to the processes',
  noFreeList: 'no list of free pages was found',
  noDebugInfo: 'the kernel was built without -g',
  badDebugInfo: (cause: string) => `the debug information is unreadable (${cause})`,
  noNames: 'Process names are not shown: no field holds them.',
  noStates: 'Process states are not shown: no field holds them.',
  noKernelTable: "The kernel's own page table is not shown: there is no kernel_pagetable.",
  noCopyout: 'Copies made by copyout are not counted: it could not be followed.',
  tangledTable: (pid: number) =>
    `The page table of process ${pid} is shown in part: it uses a table twice.`,
  brokenFreeList: (frame: string) =>
    `The free list breaks off at ${frame}, which was written while it was free.`,
  circularFreeList: (frame: string) =>
    `The free list runs in a circle at ${frame}: a page was freed twice.`,

  notElf: 'This is not an ELF file.',
  not64Bit: 'The ELF file is not for RV64: it is not 64-bit.',
  bigEndian: 'The ELF file is not for RV64: it is big-endian.',
  otherMachine: (type: number) => `The ELF file is not for RV64: it is for machine type ${type}.`,
  notLinked: 'The ELF file is an object file, not yet linked.',
  compressed: (section: string) => `Section ${section} is compressed; build without -gz.`,
  /** `fault` is in the terms of the ELF and DWARF standards, and so always in English. */
  malformed: (fault: string) => `${fault}.`,
};

export let words = english;

/** Replaces the English, for every inspector on this thread. */
export function setWords(catalogue: typeof english): void {
  words = catalogue;
}
