import { Pte } from '../cpu/architecture.ts';
import { A0, callsIn, RA, SP } from '../inspect/code-scan.ts';
import { MAXVA, pageOf } from '../inspect/guest-memory.ts';
import type { KernelModel } from '../kernel/model.ts';
import { recordStore, type StoreRecord } from '../kernel/store-record.ts';
import { intArgument } from '../kernel/system-calls.ts';
import { FRAME_BYTES, type HartView, RAM_BASE, type Unhook, unhookAll } from '../view.ts';
import type { Rule } from './rule.ts';
import { OTHER_WRITERS } from './wrong-copy.ts';

/** A `copyout` that is wrong is wrong often, and pipes call it for every byte. */
const MAX_CALLS = 400;

/** One call of `copyout`. */
interface Call {
  readonly root: number;
  readonly start: number;
  readonly bytes: readonly (number | undefined)[];
  readonly sp: bigint;
  readonly entry: StoreRecord;
  move?: StoreRecord;
}

const argumentsOf = (hart: HartView): number[] =>
  [0, 1, 2, 3].map((index) => Number(hart.register(A0 + index)));

/** Undefined for the bytes that no page of RAM holds. */
function bytesAt(
  { memory }: KernelModel,
  root: number,
  start: number,
  length: number,
): (number | undefined)[] {
  let physical: number | null = null;
  return Array.from({ length }, (_, index) => {
    const address = start + index;
    if (index === 0 || address % FRAME_BYTES === 0)
      physical = address < MAXVA ? memory.translate(root, pageOf(address)) : null;
    return physical === null
      ? undefined
      : memory.ram[physical - RAM_BASE + (address % FRAME_BYTES)];
  });
}

/** When `copyout` reports success, the bytes must be at the address that it was given, and only there. */
export const wrongResult: Rule = ({ kernel, findings, report, untilEnd }) => {
  const { activity, elf, memory } = kernel;
  const copyout = elf.symbol('copyout');
  if (!copyout) return;
  /** By pid. */
  const calls = new Map<number, Call>();
  const returns = new Set<number>();
  const unhooks: Unhook[] = [];
  const stop = (): void => unhookAll(unhooks.splice(0))();
  let count = 0;

  const complain = (
    hart: HartView,
    call: Call,
    address: number,
    isMapped: boolean,
    overruns = false,
  ): void => {
    const process = activity.processOn(hart.id);
    if (!process || findings.some(({ kind }) => OTHER_WRITERS.includes(kind))) return;
    report(
      { kind: 'wrong-result', isMapped, overruns },
      {
        virtualAddress: Math.min(address, MAXVA),
        processes: [process],
        store: (isMapped && call.move) || call.entry,
      },
    );
  };

  const onReturn = (hart: HartView): void => {
    const pid = kernel.processes.pidOn(hart.id);
    const call = calls.get(pid);
    if (call?.sp !== hart.register(SP)) return;
    calls.delete(pid);
    if (intArgument(hart, 0) !== 0) return;
    const found = bytesAt(kernel, call.root, call.start, call.bytes.length);
    const index = found.findIndex((byte, at) => byte !== call.bytes[at]);
    if (index < 0) return;
    const address = call.start + index;
    complain(
      hart,
      call,
      address,
      address < MAXVA && (memory.mapping(call.root, pageOf(address)) & Pte.U) !== 0,
    );
  };

  const onMove = (hart: HartView): void => {
    const call = calls.get(kernel.processes.pidOn(hart.id));
    const [to, , length] = argumentsOf(hart);
    // A whole page is the copy of a shared one.
    if (!call || (length === FRAME_BYTES && to % FRAME_BYTES === 0)) return;
    call.move = recordStore(kernel, hart, activity.entryOn(hart.id));
    const next = pageOf(call.start) + FRAME_BYTES;
    const isFirstPart = to === memory.translate(call.root, call.start);
    const isAdjacent = memory.translate(call.root, next) === pageOf(to) + FRAME_BYTES;
    if (isFirstPart && (to % FRAME_BYTES) + length > FRAME_BYTES && !isAdjacent)
      complain(hart, call, call.start, true, true);
  };

  const onEntry = (hart: HartView): void => {
    if (++count > MAX_CALLS) return stop();
    const [table, start, source, length] = argumentsOf(hart);
    const process = activity.processOn(hart.id);
    // An added call may have made threads, and some kernels give copyout other parameters.
    if (!process || process.inherited.usedAddedCall || length > FRAME_BYTES) return;
    const bytes = bytesAt(kernel, kernel.rootOn(hart), source, length);
    if (!memory.contains(table) || bytes.includes(undefined)) return;
    const [pc, ra] = [Number(hart.pc), Number(hart.register(RA))];
    const entry = {
      stack: [pc, ra],
      at: kernel.machine.instructions,
      hart: hart.id,
      entry: process.entry,
    };
    calls.set(process.pid, {
      root: memory.frameOf(table),
      start,
      bytes,
      sp: hart.register(SP),
      entry,
    });
    if (returns.size < returns.add(ra).size) unhooks.push(kernel.onCode(ra, onReturn));
  };

  unhooks.push(kernel.onCode(copyout.address, onEntry));
  for (const { address, callee } of callsIn(elf, copyout))
    if (/^mem(move|cpy)$/.test(callee.name)) unhooks.push(kernel.onCode(address, onMove));
  untilEnd(stop);
};
