import { hex } from '../../../emulator/hex.ts';
import type { ProcessRef } from '../../../emulator/kernel/process-table.ts';
import type { Catalogue, InspectorFacts } from './codes.ts';

const who = ({ name, pid }: ProcessRef): string => `${name || 'process'} (${pid})`;

export const crashes = {
  unsupported: {
    device: (name: string) => `The kernel used the device ${name}, which the lab does not emulate.`,
    extension: (name: string) =>
      `The kernel used the RISC-V extension ${name}, which the lab does not emulate.`,
    firmware: (name: string) =>
      `This kernel must be started by the firmware ${name} (QEMU's -bios default), which the lab does not have.`,
  },
  labLimit: 'This is a limit of the lab, not a mistake in the kernel. Run this kernel on QEMU.',
  /** By exception code. `@` stands for the address in `tval`. */
  exceptions: {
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
  } as Readonly<Record<number, string | undefined>>,
  otherException: (code: number) => `exception ${code}`,
  /** By interrupt code, without its two low bits, which give the mode. */
  interrupts: ['software interrupt', 'timer interrupt', 'device interrupt'],
  otherInterrupt: 'unknown interrupt',
  address: (address: string) => address,
  noHandler: (register: string) =>
    `The kernel traps forever: ${register} does not point to a handler yet.`,
  helplessHandler: (vector: string) =>
    `The kernel traps forever: its handler at ${vector} cannot handle the trap.`,
  stackOverflow: (trap: string) => `${trap}: the kernel stack has overflowed`,
};

export const english: Catalogue<InspectorFacts> = {
  freeYetMapped: 'free, but still mapped',
  kernelTable: ({ level }) => `level-${level} page table of the kernel`,
  tableOf: ({ level, owner }) => `level-${level} page table of ${who(owner)}`,
  trapframeOf: ({ owner }) => `trapframe of ${who(owner)}`,
  stackOf: ({ owner }) => `kernel stack of ${who(owner)}`,
  abovePhystop: 'unused: above PHYSTOP',
  guardPage: "guard page below a program's stack",
  programCode: 'program code',
  programCodeOrData: 'program code or data',
  programData: 'program data',
  trampoline: 'trampoline',
  kernelCode: 'kernel code',
  kernelConstants: 'kernel constants',
  kernelData: 'kernel data',
  kernelVariables: ({ names }) => `kernel data: ${names.join(', ')}`,

  unassigned: '<no value yet>',
  maybeUnassigned: 'junk, if a return or goto skipped its declaration',
  optimisedOut: '<optimised out>',
  unreadable: '<unreadable>',

  noProcesses: ({ why }, explain) => `Processes are not shown: ${explain(why)}.`,
  noFreeFrames: ({ why }, explain) =>
    `Every frame with no known use is shown as free: ${explain(why)}.`,
  noStructProc: 'the kernel has no struct proc',
  noPid: ({ struct }) => `${struct} has no pid`,
  noPageTable: ({ struct }) => `${struct} has no page table`,
  noProcessTable: 'no variable holds or points to the processes',
  noFreeList: 'no list of free pages was found',
  noDebugInfo: 'the kernel was built without -g',
  badDebugInfo: ({ cause }, explain) =>
    `the debug information is unreadable (${explain(cause).slice(0, -1)})`,
  noNames: 'Process names are not shown: no field holds them.',
  noStates: 'Process states are not shown: no field holds them.',
  noKernelTable: "The kernel's own page table is not shown: there is no kernel_pagetable.",
  noCopyout: 'Copies made by copyout are not counted: the lab could not analyse its code.',
  tangledTable: ({ pid }) =>
    `The page table of process ${pid} is only partly shown: it uses the same page-table page twice.`,
  brokenFreeList: ({ address }) =>
    `The free list is corrupt at ${hex(address)}: that page was written while it was free.`,
  circularFreeList: ({ address }) =>
    `The free list has a loop at ${hex(address)}: a page was freed twice.`,

  notElf: 'This is not an ELF file.',
  not64Bit: 'The ELF file is not for RV64: it is not 64-bit.',
  bigEndian: 'The ELF file is not for RV64: it is big-endian.',
  otherMachine: ({ type }) => `The ELF file is not for RV64: it is for machine type ${type}.`,
  notLinked: 'The ELF file is an object file, not yet linked.',
  compressed: ({ section }) => `Section ${section} is compressed; build without -gz.`,
  malformed: ({ problem }) => `${problem}.`,
};
