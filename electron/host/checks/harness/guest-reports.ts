/** Reads what the checks' programs report to the lab. `xv6/check-library/lab.c` is the other side. */
import type { KernelState } from '../../../../emulator/kernel/kernel-state.ts';
import { argument } from '../../../../emulator/kernel/system-calls.ts';
import type { HartView } from '../../../../emulator/view.ts';

export interface GuestReport {
  readonly kind: 'note' | 'failure' | 'success';
  readonly text: string;
  readonly first: bigint;
  readonly second: bigint;
}

const SIGNATURE = 0x7876_3663_686bn;
const KINDS = [undefined, 'note', 'failure', 'success'] as const;
const MAX_TEXT = 32;

/** For a hart that is calling `getpid`. */
export function readGuestReport(hart: HartView, model: KernelState): GuestReport | undefined {
  const kind = argument(hart, 6) === SIGNATURE ? KINDS[Number(argument(hart, 3))] : undefined;
  if (!kind) return undefined;
  const text = kind === 'success' ? '' : readGuestText(hart, model, argument(hart, 0));
  return { kind, text, first: argument(hart, 1), second: argument(hart, 2) };
}

/** A short string in the memory of the program that a hart runs. */
export function readGuestText(hart: HartView, model: KernelState, address: bigint): string {
  const { memory } = model;
  const root = model.rootOn(hart);
  let text = '';
  for (let at = Number(address); text.length < MAX_TEXT; at++) {
    const byte = memory.unsigned(memory.translate(root, at) ?? 0, 1);
    if (byte === 0) break;
    text += String.fromCharCode(byte);
  }
  return text;
}
