/** The CSR instructions that `isCompilable` admits: those in every lock and every trap. */
import { MACHINE_FIELDS, SSTATUS_FIELDS, SSTATUS_FIXED, Status } from '../cpu/architecture.ts';
import { findCsr, SSTATUS } from '../cpu/csrs.ts';
import type { CsrOperation } from '../cpu/definition.ts';
import { Slot } from '../cpu/slots.ts';
import { Mailbox } from '../memory/layout.ts';
import { FINGERPRINT_REGISTERS, SieExit } from '../scheduling/idle-probe.ts';
import { Exit, slotAddress } from './dispatcher.ts';
import type { Step } from './flow.ts';
import type { RegionWriter } from './region-writer.ts';
import { I32, I64 } from './wasm.ts';

/** Pushes the old value. */
export function emitCsr(
  writer: RegionWriter,
  step: Step,
  operation: CsrOperation,
  immediate: boolean,
): void {
  const { code } = writer;
  const { rs1, imm: number } = step.instruction;
  const isStatus = number === SSTATUS;
  const { slot, mask } = isStatus
    ? { slot: Slot.mstatus, mask: BigInt(SSTATUS_FIELDS) }
    : (findCsr(number)?.plain ?? { slot: Slot.satp, mask: 0n });
  const [old, flips] = [writer.wide('old'), writer.wide('flips')];
  code.loadFrom(I64.load, slotAddress(slot)).set(old);

  if (operation === 'write' || rs1 !== 0) {
    if (immediate) code.i64(rs1);
    else writer.read(rs1);
    code.get(old);
    if (operation === 'set') code.i64(-1).op(I64.xor);
    code.op(operation === 'write' ? I64.xor : I64.and);
    code
      .i64(Number(BigInt.asIntN(64, mask)))
      .op(I64.and)
      .set(flips);
    if (isStatus) guardStatus(writer, step, old, flips);
    code.i32(0).get(old).get(flips).op(I64.xor).access(I64.store, slotAddress(slot));
  }
  code.get(old);
  if (isStatus) code.i64(~MACHINE_FIELDS).op(I64.and).i64(Number(SSTATUS_FIXED)).op(I64.or);
}

/**
 * Leaves to the interpreter a write that selects another address space, changes `FS`, or enables
 * interrupts while one is pending or the idle probe may recognise the spot.
 */
function guardStatus(
  writer: RegionWriter,
  { pc, instruction }: Step,
  old: number,
  flips: number,
): void {
  const { code } = writer;
  const harmless = {};
  const interpreted = Status.SUM | Status.MXR | Status.FS;
  code.block(harmless);
  code
    .get(flips)
    .get(old)
    .i64(Status.SIE)
    .op(I64.and)
    .i64(Status.SIE | interpreted)
    .op(I64.xor)
    .op(I64.and);
  code.op(I64.eqz).brIf(harmless);
  code.get(flips).op(I32.wrap).i32(interpreted).op(I32.and);
  code.loadFrom(I32.load, Mailbox.sieExit).i32(SieExit.always).op(I32.and).op(I32.or);
  writer.exitIf(pc, Exit.interpret);

  code.loadFrom(I32.load, Mailbox.sieExit).op(I32.eqz).brIf(harmless);
  if (!FINGERPRINT_REGISTERS.includes(instruction.rd)) {
    code.i32(pc + instruction.length);
    for (const register of FINGERPRINT_REGISTERS)
      code.loadFrom(I32.load, slotAddress(register)).op(I32.add);
    code.loadFrom(I32.load, Mailbox.fingerprint).op(I32.ne).brIf(harmless);
  }
  writer.exit(pc, Exit.interpret);
  code.end();
}
