import { Slot } from '../cpu/slots.ts';
import {
  JUMP_CACHE,
  JUMP_ENTRIES,
  JUMP_ENTRY_BYTES,
  JumpEntry,
  Mailbox,
  RUNNING_HART,
} from '../memory/layout.ts';
import {
  Assembler,
  Control,
  FUEL,
  I32,
  I64,
  instantiate,
  SPACE,
  Type,
  type Compiled,
} from './wasm.ts';

/** Why compiled code stopped. It returns `fuel << EXIT_BITS | exit`, with `pc` stored. */
export enum Exit {
  /** The next instruction is outside the region. */
  jump = 0,
  /** The next instruction is one for the interpreter. */
  interpret = 1,
  /** The next instruction's address is not in the TLB, or is watched. */
  miss = 2,
  /** Too few instructions are left to be sure of reaching the next check. */
  fuel = 3,
  /** A bulk store is about to sweep the watched frame named in the mailbox. */
  sweep = 4,
}
export const EXIT_BITS = 3;
export const EXIT_MASK = (1 << EXIT_BITS) - 1;

export function slotAddress(slot: number): number {
  return RUNNING_HART + slot * 8;
}

/**
 * Builds the loop that goes from region to region through the jump cache. It alone has the table
 * of regions: were each region to import it, adding one would mean updating all the others.
 */
export function buildDispatcher(
  memory: WebAssembly.Memory,
  regions: number,
): { run: Compiled; table: WebAssembly.Table } {
  const code = new Assembler();
  const pc = code.newLocal(Type.i64);
  const [entry, result] = [code.newLocal(Type.i32), code.newLocal(Type.i32)];
  const pushRegion = (): Assembler =>
    code.get(entry).access(I32.load, JUMP_CACHE + JumpEntry.region);
  const [again, unknown] = [{}, {}];
  code.block(unknown).loop(again);
  code.loadFrom(I64.load, slotAddress(Slot.pc)).tee(pc).op(I32.wrap);
  code
    .i32(2 * (JUMP_ENTRIES - 1))
    .op(I32.and)
    .i32(JUMP_ENTRY_BYTES / 2)
    .op(I32.mul)
    .get(SPACE)
    .op(I32.add)
    .tee(entry);
  code
    .access(I64.load, JUMP_CACHE + JumpEntry.tag)
    .get(pc)
    .i64(1)
    .op(I64.or)
    .op(I64.ne)
    .brIf(unknown);

  code.get(FUEL).get(SPACE);
  pushRegion().callIndirect();
  code.tee(result).i32(EXIT_BITS).op(I32.shrU).set(FUEL);
  code.get(result).i32(EXIT_MASK).op(I32.and).op(I32.eqz).brIf(again);
  code.i32(0);
  pushRegion().access(I32.store, Mailbox.region);
  code.get(result).op(Control.return);

  code.end().end().get(FUEL).i32(EXIT_BITS).op(I32.shl);
  return instantiate(code.compile('dispatcher', { tableSize: regions }), memory);
}
