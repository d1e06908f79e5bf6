/** All that the debugger says. Addresses arrive in hexadecimal. */

interface Who {
  readonly name: string;
  readonly pid: number;
}

const who = ({ name, pid }: Who): string => (name ? `${name} (${pid})` : `Process ${pid}`);
const named = ({ name, pid }: Who): string => `${name} (${pid})`;
const access = (writable: boolean): string => (writable ? 'writable' : 'read-only');

export const english = {
  nothingBefore: 'Nothing comes before this in its thread.',
  processEnded: 'The process has ended.',
  noCaller: 'This call has no caller to step out to.',
  aboutToPanic: 'The kernel is about to panic.',
  aboutToFault: (address: string) =>
    `This store to ${address} is about to fault: the page is write-protected.`,
  aboutToWrite: (hart: number, value: string, old: string | null, address: string, label: string) =>
    `Hart ${hart} is about to write ${value}${old ? ` over ${old}` : ''} at ${address}, in ${label}.`,
  neverWritten: (label: string) => `No hart has written to ${label} before this moment.`,
  replayStandsStill: (done: number, total: number) =>
    `The replay has left the recorded run: the machine stands still after ${done} of ${total} instructions.`,
  replayDiffers: (hash: string, wanted: string) =>
    `The replay has left the recorded run: it ends in state ${hash}, not ${wanted}.`,

  invalidPte: 'not valid',
  sv39: (root: string) => `Sv39, root at ${root}`,
  pagingOff: 'paging is off',

  valueNotNumber: (type: string) => `A value of type ${type} is not a number.`,
  needsOptimisedOut: 'A value that it needs is optimised out.',
  needsUnreadable: 'A value that it needs cannot be read.',
  dividesByZero: 'It divides by zero.',
  noOperator: (operator: string) => `There is no operator ${operator}.`,
  noAssignment: 'The debugger never changes the run.',
  unexpected: (token: string) => `"${token}" was not expected there.`,
  endsTooSoon: 'The expression ends too soon.',
  missing: (token: string) => `A "${token}" is missing.`,
  noAddress: 'It has no address: it is not in memory.',
  noCast: (type: string) => `Nothing can be cast to ${type}; try a pointer to it.`,
  noType: (type: string) => `This program has no ${type}.`,
  noRegister: (name: string) => `There is no register ${name}.`,
  noVariable: (name: string) => `There is no variable ${name} here.`,
  noCalls: 'The debugger cannot call functions.',
  noMember: (type: string, name: string) => `${type} has no member ${name}.`,
  noElement: (type: string, index: number | bigint) => `${type} has no element ${index}.`,
  notPointer: (type: string) => `A value of type ${type} is not a pointer.`,
  notNumber: (token: string) => `${token} is not a number.`,
  tooWide: (token: string) => `${token} does not fit in 64 bits.`,

  forks: (process: Who, child: number) => `${who(process)} forks ${child}`,
  becomes: ({ name, pid }: Who) => `Process ${pid} becomes ${name || 'another program'}`,
  exits: (process: Who, status: number) => `${who(process)} exits with ${status}`,
  faults: (process: Who, page: string, keepsFrame: boolean) =>
    `${who(process)} faults at ${page}${keepsFrame ? ', and keeps its frame' : ''}`,
  getsCopy: (process: Who, page: string, byKernel: boolean) =>
    `${who(process)} gets its own copy of ${page}${byKernel ? ', for a write by the kernel' : ''}`,
  freed: (count: number) => (count === 1 ? '1 frame is freed' : `${count} frames are freed`),

  inImage: "It holds the kernel's own code or data, and is never allocated.",
  noFreeList: "It cannot be told: the kernel's list of free pages was not found.",
  neverAllocated: 'It has not been allocated before this moment.',
  onlyFirst: (count: number) => `Only its first ${count} events are shown.`,
  taken: (process: Who | null | undefined) =>
    `Taken from the free list${process ? ` for ${named(process)}` : ''}`,
  putBack: 'Put on the free list',
  sharedWith: (process: Who, page: string, writable: boolean) =>
    `Shared with ${named(process)} at ${page}, ${access(writable)}`,
  mappedBy: (process: Who, page: string, writable: boolean) =>
    `Mapped by ${named(process)} at ${page}, ${access(writable)}`,
  unmapped: (process: Who, page: string) => `Unmapped from ${named(process)} at ${page}`,
  movesToCopy: (process: Who, page: string, copy: string) =>
    `${named(process)} moves ${page} to a copy at ${copy}`,
  madeWritable: (process: Who) => `Made writable for ${named(process)}`,
  writeProtected: (process: Who) => `Write-protected in ${named(process)}`,
};

export let words = english;

/** Replaces the English, for every debugger on this thread. */
export function setWords(catalogue: typeof english): void {
  words = catalogue;
}
