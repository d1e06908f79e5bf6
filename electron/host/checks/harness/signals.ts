/** Reads what the checks' programs say to the lab. `xv6/checks/lab.c` is the other side. */
import { Cause, USER } from '../../../../emulator/cpu/architecture.ts';
import { CSR } from '../../../../emulator/inspect/csr-numbers.ts';
import type { GuestMemory } from '../../../../emulator/inspect/guest-memory.ts';
import type { HartView, Trap } from '../../../../emulator/view.ts';

export const Call = { fork: 1, exit: 2, read: 5, exec: 7, getpid: 11 } as const;

export interface Signal {
  readonly kind: 'note' | 'failure' | 'success';
  readonly text: string;
  readonly first: bigint;
  readonly second: bigint;
}

const SIGNATURE = 0x7876_3663_686bn;
const KINDS = [undefined, 'note', 'failure', 'success'] as const;
const [A0, A1, A2, A3, A6, A7] = [10, 11, 12, 13, 16, 17];
const MAX_TEXT = 32;

/** The number of the system call that a trap is, if it is one. */
export function callOf(hart: HartView, trap: Trap): number | undefined {
  const isCall = !trap.interrupt && trap.cause === Cause.ecall + USER;
  return isCall ? Number(hart.register(A7)) : undefined;
}

export function rootOn(hart: HartView, memory: GuestMemory): number {
  return memory.rootOf(hart.csr(CSR.satp));
}

/** For a hart that is calling `getpid`. */
export function readSignal(hart: HartView, memory: GuestMemory): Signal | undefined {
  const kind = hart.register(A6) === SIGNATURE ? KINDS[Number(hart.register(A3))] : undefined;
  if (!kind) return undefined;
  const root = rootOn(hart, memory);
  let text = '';
  for (let at = Number(hart.register(A0)); kind !== 'success' && text.length < MAX_TEXT; at++) {
    const byte = memory.unsigned(memory.translate(root, at) ?? 0, 1);
    if (byte === 0) break;
    text += String.fromCharCode(byte);
  }
  return { kind, text, first: hart.register(A1), second: hart.register(A2) };
}
