/** Loads, stores and atomics. Whatever is not plain RAM in the TLB is left to the interpreter. */
import type { AtomicOperation } from '../cpu/alu.ts';
import { accessKindOf } from '../cpu/decode.ts';
import { Slot } from '../cpu/slots.ts';
import {
  Mailbox,
  RAM_START,
  TLB_ENTRIES,
  TLB_ENTRY_BYTES,
  TlbEntry,
  WRITTEN_FLAGS,
} from '../memory/layout.ts';
import { FRAME_BYTES } from '../view.ts';
import { Exit, slotAddress } from './dispatcher.ts';
import type { AccessGroup, Step } from './flow.ts';
import type { RegionWriter } from './region-writer.ts';
import { Control, I32, I64, SPACE } from './wasm.ts';

export const PAGE_MASK = FRAME_BYTES - 1;

type BySize = Record<number, number>;
const SIGNED_LOADS: BySize = { 1: I64.load8S, 2: I64.load16S, 4: I64.load32S, 8: I64.load };
const UNSIGNED_LOADS: BySize = { 1: I64.load8U, 2: I64.load16U, 4: I64.load32U, 8: I64.load };
const STORES: BySize = { 1: I64.store8, 2: I64.store16, 4: I64.store32, 8: I64.store };
/** Added to an offset in WebAssembly memory, makes the value of `Slot.reservation`. */
const TO_RESERVATION = 1 - RAM_START;
/** The comparison under which the old value stays. */
const KEEPS = { min: I64.ltS, max: I64.gtS, minu: I64.ltU, maxu: I64.gtU };

/**
 * Looks up `length` bytes at the address in the local `address`. Sets the local `host` to where
 * they would be, and pushes the tag found and the tag wanted.
 *
 * The entry is chosen by the first byte and the tag made from the last, so that a range across two
 * pages can never match.
 */
export function lookUp(
  writer: RegionWriter,
  address: number,
  length: number,
  writes: boolean,
  host: number,
): void {
  const { code } = writer;
  const entry = writer.narrow('entry');
  code
    .get(address)
    .op(I32.wrap)
    .i32(Math.log2(FRAME_BYTES / TLB_ENTRY_BYTES))
    .op(I32.shrU);
  code
    .i32((TLB_ENTRIES - 1) * TLB_ENTRY_BYTES)
    .op(I32.and)
    .get(SPACE)
    .op(I32.add)
    .tee(entry);
  code.access(I32.load, TlbEntry.addend).get(address).op(I32.wrap).op(I32.add).set(host);
  code
    .get(entry)
    .access(I64.load, writes ? TlbEntry.writeTag : TlbEntry.readTag)
    .get(address);
  if (length > 1) code.i64(length - 1).op(I64.add);
  code.i64(PAGE_MASK).op(I64.or);
}

export function emitMarkWritten({ code }: RegionWriter, host: number): void {
  code.get(host).i32(Math.log2(FRAME_BYTES)).op(I32.shrU).i32(1).access(I32.store8, WRITTEN_FLAGS);
}

function checkGroup(writer: RegionWriter, step: Step, group: AccessGroup): void {
  const { code } = writer;
  const [address, host] = [writer.wide('address'), writer.narrow(group)];
  const length = group.end - group.start;
  writer
    .read(step.instruction.rs1)
    .i64(step.instruction.imm + group.start - step.groupOffset)
    .op(I64.add)
    .set(address);
  lookUp(writer, address, length, group.writes, host);
  if (!group.careful || !group.writes) {
    code.op(I64.ne);
    return writer.exitIf(step.pc, Exit.miss);
  }
  // The tag of a watched frame differs in bit 0 alone. A store may pass if it touches no mark.
  const difference = writer.wide('difference');
  code.op(I64.xor).tee(difference).i64(0).op(I64.ne).if();
  code.get(difference).i64(1).op(I64.ne);
  writer.exitIf(step.pc, Exit.miss);
  for (const byte of [0, length - 1])
    code
      .get(host)
      .i32(byte)
      .op(I32.add)
      .i32(3)
      .op(I32.shrU)
      .access(I32.load8U, writer.marksStart - RAM_START / 8);
  code.op(I32.or);
  writer.exitIf(step.pc, Exit.miss);
  code.end();
}

/** Checks the access if no earlier one did. Returns the local and the offset that address it. */
function resolve(
  writer: RegionWriter,
  step: Step,
): { host: number; offset: number; group: AccessGroup } {
  const { group } = step;
  if (!group) throw new Error('The translator met an access that has no group.');
  if (group.leader === step) checkGroup(writer, step, group);
  return { host: writer.narrow(group), offset: step.groupOffset - group.start, group };
}

function report(
  writer: RegionWriter,
  step: Step,
  host: number,
  offset: number,
  size: number,
): void {
  const { code } = writer;
  const pushStart = (): void => void code.get(host).i32(offset).op(I32.add);
  writer.report(step, accessKindOf(step.instruction), pushStart, () => code.i32(size));
}

function resolveAligned(writer: RegionWriter, step: Step, size: number): number {
  writer
    .read(step.instruction.rs1)
    .op(I32.wrap)
    .i32(size - 1)
    .op(I32.and);
  writer.exitIf(step.pc, Exit.interpret);
  writer.cache(1 << step.instruction.rs2);
  return resolve(writer, step).host;
}

/** Pushes the value. */
export function emitLoad(writer: RegionWriter, step: Step, size: number, signed: boolean): void {
  const { host, offset } = resolve(writer, step);
  report(writer, step, host, offset, size);
  writer.code.get(host).access((signed ? SIGNED_LOADS : UNSIGNED_LOADS)[size], offset);
}

export function emitStore(writer: RegionWriter, step: Step, size: number): void {
  const { host, offset, group } = resolve(writer, step);
  report(writer, step, host, offset, size);
  writer.code.get(host);
  writer.read(step.instruction.rs2).access(STORES[size], offset);
  if (writer.path.flagged.includes(group)) return;
  emitMarkWritten(writer, host);
  writer.path.flagged = [...writer.path.flagged, group];
}

/** Pushes the value. */
export function emitLoadReserved(writer: RegionWriter, step: Step, size: number): void {
  const host = resolveAligned(writer, step, size);
  report(writer, step, host, 0, size);
  writer.code
    .i32(0)
    .get(host)
    .i32(TO_RESERVATION)
    .op(I32.add)
    .access(I32.store, slotAddress(Slot.reservation));
  writer.code.get(host).access(SIGNED_LOADS[size], 0);
}

/** Pushes whether it failed. The reservation is given up only after the last possible exit. */
export function emitStoreConditional(writer: RegionWriter, step: Step, size: number): void {
  const { code } = writer;
  const [host, failed] = [resolveAligned(writer, step, size), writer.narrow('failed')];
  report(writer, step, host, 0, size);
  code
    .loadFrom(I32.load, slotAddress(Slot.reservation))
    .get(host)
    .i32(TO_RESERVATION)
    .op(I32.add)
    .op(I32.ne);
  code.tee(failed).op(I32.eqz).if().get(host);
  writer.read(step.instruction.rs2).access(STORES[size], 0);
  emitMarkWritten(writer, host);
  code.end().i32(0).i32(0).access(I32.store, slotAddress(Slot.reservation));
  code.get(failed).op(I64.extendU);
}

/** Pushes the old value. */
export function emitAtomic(
  writer: RegionWriter,
  step: Step,
  operation: AtomicOperation,
  size: number,
): void {
  const { code } = writer;
  const host = resolveAligned(writer, step, size);
  const [old, operand] = [writer.wide('old'), writer.wide('operand')];
  code.get(host).access(SIGNED_LOADS[size], 0).set(old);
  writer.read(step.instruction.rs2);
  if (size === 4) code.op(I64.extend32S);
  code.set(operand);
  if (operation === 'swap' && step.instruction.rs2 !== 0) {
    // The scheduler must know when a lock is found held, and only the interpreter signals that.
    code.get(old).get(operand).op(I64.eq).get(operand).i64(0).op(I64.ne).op(I32.and).if();
    code.loadFrom(I32.load, Mailbox.spinning).op(I32.eqz);
    writer.exitIf(step.pc, Exit.interpret);
    code.end();
  }

  report(writer, step, host, 0, size);
  code.get(host);
  if (operation !== 'swap') code.get(old);
  code.get(operand);
  if (operation === 'add' || operation === 'xor' || operation === 'and' || operation === 'or')
    code.op(I64[operation]);
  else if (operation !== 'swap') code.get(old).get(operand).op(KEEPS[operation]).op(Control.select);
  code.access(STORES[size], 0);
  emitMarkWritten(writer, host);
  code.get(old);
}
