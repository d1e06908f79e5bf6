import { hex } from '../../../emulator/hex.ts';
import type { ProcessRef } from '../../../emulator/kernel/process-table.ts';
import type { Catalogue, DebuggerFacts } from './codes.ts';

const who = ({ name, pid }: ProcessRef): string => (name ? `${name} (${pid})` : `Process ${pid}`);
const named = ({ name, pid }: ProcessRef): string => `${name} (${pid})`;
const access = (writable: boolean): string => (writable ? 'writable' : 'read-only');

export const english: Catalogue<DebuggerFacts> = {
  nothingBefore: 'Cannot step back: this thread starts here.',
  processEnded: 'The process has ended.',
  noCaller: 'Cannot step out: this function has no caller.',
  aboutToPanic: 'The kernel is about to panic.',
  aboutToFault: ({ address }) =>
    `This store to ${hex(address)} is about to fault: the page is write-protected.`,
  aboutToWrite: ({ hart, store, old, label }) =>
    `Hart ${hart} is about to write ${hex(store.value)}${old !== null ? ` over ${hex(old)}` : ''} at ${hex(store.address)}, in ${label()}.`,
  neverWritten: ({ label }) => `No hart has written to ${label()} before this moment.`,
  replayStandsStill: ({ done, total }) =>
    `The replay differs from the recording: the machine stops after ${done} of ${total} instructions.`,
  replayDiffers: ({ hash, wanted }) =>
    `The replay differs from the recording: it ends in state ${hash}, not ${wanted}.`,

  valueNotNumber: ({ type }) => `A value of type ${type} is not a number.`,
  needsOptimisedOut: 'The expression needs a value that is optimised out.',
  needsUnreadable: 'The expression needs a value that cannot be read.',
  dividesByZero: 'The expression divides by zero.',
  noOperator: ({ operator }) => `There is no operator ${operator}.`,
  noAssignment: 'The debugger cannot assign to variables.',
  unexpected: ({ token }) => `"${token}" was not expected there.`,
  endsTooSoon: 'The expression is incomplete.',
  missing: ({ token }) => `A "${token}" is missing.`,
  noAddress: 'This value has no address: it is not in memory.',
  noCast: ({ type }) => `Cannot cast to ${type}. Cast to a pointer to it instead.`,
  noType: ({ type }) => `This program has no ${type}.`,
  noRegister: ({ name }) => `There is no register ${name}.`,
  noVariable: ({ name }) => `There is no variable ${name} here.`,
  noCalls:
    'The debugger cannot call functions. It knows only myproc(), mycpu(), cpuid() and those like r_stval().',
  needsUnassigned: 'The expression needs a variable that has no value yet.',
  macroTooLarge: 'The macros in this expression expand too far.',
  macroArguments: ({ name, count }) =>
    `The macro ${name} takes ${count === 1 ? '1 argument' : `${count} arguments`}.`,
  macroAmbiguous: ({ name }) =>
    `The macro ${name} has several definitions, and the debugger cannot tell which was built.`,
  badCondition: ({ condition, problem }, explain) =>
    `Stopped because the condition ${condition} cannot be computed. ${explain(problem)}`,
  noMember: ({ type, name }) => `${type} has no member ${name}.`,
  noElement: ({ type, index }) => `${type} has no element ${index}.`,
  notPointer: ({ type }) => `A value of type ${type} is not a pointer.`,
  notNumber: ({ token }) => `${token} is not a number.`,
  tooWide: ({ token }) => `${token} does not fit in 64 bits.`,

  forks: ({ process, child }) => `${who(process)} forks child ${child}`,
  becomes: ({ process: { name, pid } }) =>
    `Process ${pid} starts running ${name || 'another program'}`,
  exits: ({ process, status }) => `${who(process)} exits with ${status}`,
  faults: ({ process, page, keepsFrame }) =>
    `${who(process)} faults at ${hex(page)}${keepsFrame ? ', and keeps its frame' : ''}`,
  getsCopy: ({ process, page, byKernel }) =>
    `${who(process)} gets its own copy of ${hex(page)}${byKernel ? ', for a write by the kernel' : ''}`,
  freed: ({ count }) => (count === 1 ? '1 frame is freed' : `${count} frames are freed`),

  inImage: "This frame holds the kernel's own code or data, and is never allocated.",
  unknownFreeList:
    "This frame's history cannot be shown: the kernel's list of free pages was not found.",
  neverAllocated: 'This frame has not been allocated before this moment.',
  onlyFirst: ({ count }) => `Only the first ${count} events are shown.`,
  taken: ({ process }) => `Taken from the free list${process ? ` for ${named(process)}` : ''}`,
  putBack: 'Put on the free list',
  sharedWith: ({ process, page, writable }) =>
    `Shared with ${named(process)} at ${hex(page)}, ${access(writable)}`,
  mappedBy: ({ process, page, writable }) =>
    `Mapped by ${named(process)} at ${hex(page)}, ${access(writable)}`,
  unmapped: ({ process, page }) => `Unmapped from ${named(process)} at ${hex(page)}`,
  movesToCopy: ({ process, page, copy }) =>
    `Page ${hex(page)} of ${named(process)} now uses a copy at ${hex(copy)}`,
  madeWritable: ({ process }) => `Made writable for ${named(process)}`,
  writeProtected: ({ process }) => `Write-protected in ${named(process)}`,
};
