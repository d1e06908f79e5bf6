import type { Bus } from '../bus.ts';
import type { Hooks } from '../hooks.ts';
import { MAX_HARTS } from '../memory/layout.ts';
import type { Ram } from '../memory/ram.ts';
import { Signal, type Signals } from '../signals.ts';
import { FRAME_BYTES, RAM_BASE, type Unsupported } from '../view.ts';
import { ALU, type AtomicOperation, ATOMICS, CONDITIONS, signExtend } from './alu.ts';
import {
  Cause,
  EXECUTE,
  MACHINE,
  READ,
  Status,
  SUPERVISOR,
  USER,
  WRITE,
  type Access,
} from './architecture.ts';
import { BIT_OPERATIONS } from './bit-operations.ts';
import { findCsr, csrNumberAllows, SATP } from './csrs.ts';
import { accessKindOf, decode, lengthOf, type Instruction } from './decode.ts';
import type { CsrOperation } from './definition.ts';
import { executeFloat, isFpuOn, setFloat } from './fpu.ts';
import type { Hart } from './hart.ts';
import { PAGE_FAULT, type Mmu } from './mmu.ts';
import { Slot } from './slots.ts';
import {
  dueInterrupt,
  enterTrap,
  machineReturn,
  NO_INTERRUPT,
  supervisorReturn,
  trapTarget,
} from './traps.ts';
import { extensionOf, pagingModeOf } from './unsupported.ts';

/** How a step ended. */
export enum Outcome {
  next = 0,
  jumped = 1,
  returned = 2,
  trapped = 3,
  /** An execute hook stopped the machine before the instruction. */
  stopped = 4,
}

const FAULT_CAUSES = {
  [READ]: { page: Cause.loadPageFault, access: Cause.loadAccess, onBus: 'read' },
  [WRITE]: { page: Cause.storePageFault, access: Cause.storeAccess, onBus: 'write' },
  [EXECUTE]: { page: Cause.fetchPageFault, access: Cause.fetchAccess, onBus: 'fetch' },
} as const;

const scratch = new BigUint64Array(1);
const scratchHalves = new Int32Array(scratch.buffer);

/** Truncates to 64 bits and reads the result as signed, which is how the MMU takes addresses. */
function toAddress(value: bigint): number {
  scratch[0] = value;
  return scratchHalves[1] * 2 ** 32 + (scratchHalves[0] >>> 0);
}

/**
 * Executes one instruction at a time, as the specification describes it. A helper that can fault
 * takes the trap itself and tells its caller so: page faults are too common to throw.
 */
export class Interpreter {
  /** The instruction of the last step that fetched one. */
  instruction = decode(0);
  /** The virtual address of the last data access. */
  dataAddress = 0;
  /** For each hart, the step whose execute hooks have been called, so that none is called twice. */
  private readonly reported = new Float64Array(MAX_HARTS).fill(-1);

  constructor(
    private readonly ram: Ram,
    private readonly mmu: Mmu,
    private readonly bus: Bus,
    private readonly hooks: Hooks,
    private readonly signals: Signals,
  ) {}

  /** Steps until the machine has done `limit` instructions, or a signal is raised. */
  run(hart: Hart, limit: number): void {
    while (hart.clock.instructions < limit && this.signals.raised === 0) this.step(hart);
  }

  /** Executes an instruction or takes a trap, unless an execute hook stops the machine. */
  step(hart: Hart): Outcome {
    const interrupt = dueInterrupt(hart);
    const outcome =
      interrupt === NO_INTERRUPT
        ? this.fetchAndExecute(hart)
        : this.trap(hart, interrupt, 0n, true);
    if (outcome === Outcome.stopped) return outcome;
    hart.steps++;
    hart.clock.instructions++;
    if (outcome === Outcome.returned && !this.hooks.trapReturn.isEmpty)
      this.hooks.trapReturn.call(hart);
    return outcome;
  }

  /** Whether the hart's last step had execute hooks. */
  wasHooked(hart: Hart): boolean {
    return this.reported[hart.id] === hart.steps - 1;
  }

  forgetReportedHooks(): void {
    this.reported.fill(-1);
  }

  private fetchAndExecute(hart: Hart): Outcome {
    const pc = hart.signed(Slot.pc);
    if (this.hooks.mayHaveExecuteHooks(hart.low(Slot.pc)) && this.hookStops(hart, pc))
      return Outcome.stopped;
    if (this.hooks.debug.fetches.size > 0 && this.stopsUnfetched(hart, pc)) return Outcome.stopped;

    const first = this.fetchOffset(hart, pc, 0);
    if (first < 0) return Outcome.trapped;
    let bits = this.ram.halves[first >> 1];
    if (lengthOf(bits) === 4) {
      // No page or PMP boundary divides an aligned word.
      const second = first % 4 === 0 ? first + 2 : this.fetchOffset(hart, pc, 2);
      if (second < 0) return Outcome.trapped;
      bits |= this.ram.halves[second >> 1] << 16;
    }
    const instruction = (this.instruction = decode(bits));
    const outcome = this.execute(hart, instruction);
    hart.halves[0] = hart.halves[1] = 0;
    if (outcome === Outcome.next) hart.advance(instruction.length);
    return outcome;
  }

  /** Hooks come before the fetch sets an A bit, so that a stop leaves no trace. */
  private hookStops(hart: Hart, pc: number): boolean {
    const physical = this.mmu.locate(hart, pc, 2, EXECUTE);
    const hooks = this.ram.contains(physical, 2) && this.hooks.executeHooksAt(physical - RAM_BASE);
    if (!hooks || this.reported[hart.id] === hart.steps) return false;
    this.reported[hart.id] = hart.steps;
    hooks.call(hart);
    return this.signals.raised !== 0;
  }

  private stopsUnfetched(hart: Hart, pc: number): boolean {
    if (!this.hooks.debug.watchesFetch(pc) || this.reported[hart.id] === hart.steps) return false;
    if (this.ram.contains(this.mmu.locate(hart, pc, 2, EXECUTE), 2)) return false;
    this.reported[hart.id] = hart.steps;
    this.hooks.debug.reportUnfetchable(hart, pc);
    return this.signals.raised !== 0;
  }

  /** The RAM offset of a halfword of the instruction, or -1 after a trap. */
  private fetchOffset(hart: Hart, pc: number, distance: number): number {
    const physical = this.mmu.translate(hart, pc + distance, 2, EXECUTE);
    if (this.ram.contains(physical, 2)) return (physical - RAM_BASE) | 0;
    this.fault(hart, EXECUTE, physical, hart.pc + BigInt(distance));
    return -1;
  }

  private execute(hart: Hart, instruction: Instruction): Outcome {
    const { meaning, rd, rs1, rs2, imm64 } = instruction;
    const x = hart.slots;
    switch (meaning.kind) {
      case 'alu':
        x[rd] = ALU[meaning.operation](x[rs1], meaning.immediate ? imm64 : x[rs2]);
        return Outcome.next;
      case 'load': {
        const value = this.load(hart, x[rs1] + imm64, meaning.size);
        if (value === undefined) return Outcome.trapped;
        x[rd] = meaning.signed ? signExtend(value, meaning.size) : value;
        return Outcome.next;
      }
      case 'store':
        return this.store(hart, x[rs1] + imm64, meaning.size, x[rs2]);
      case 'branch':
        if (!CONDITIONS[meaning.condition](x[rs1], x[rs2])) return Outcome.next;
        hart.advance(instruction.imm);
        return Outcome.jumped;
      case 'lui':
        x[rd] = imm64;
        return Outcome.next;
      case 'auipc':
        x[rd] = x[Slot.pc] + imm64;
        return Outcome.next;
      case 'jal':
      case 'jalr': {
        const target = x[meaning.kind === 'jal' ? Slot.pc : rs1] + imm64;
        x[rd] = x[Slot.pc] + (instruction.length === 4 ? 4n : 2n);
        x[Slot.pc] = target & ~1n;
        return Outcome.jumped;
      }
      case 'csr':
        return this.accessCsr(hart, instruction, meaning.operation, meaning.immediate);
      case 'lr':
        return this.loadReserved(hart, instruction, meaning.size);
      case 'sc':
        return this.storeConditional(hart, instruction, meaning.size);
      case 'amo':
        return this.modifyAtomically(hart, instruction, meaning.operation, meaning.size);
      case 'bits':
        if (hart.behaviour === 1) return this.illegal(hart);
        x[rd] = BIT_OPERATIONS[meaning.operation](x[rs1], meaning.immediate ? imm64 : x[rs2]);
        return Outcome.next;
      case 'float':
        return executeFloat(hart, instruction, meaning) ? Outcome.next : this.illegal(hart);
      case 'floatLoad': {
        if (!isFpuOn(hart)) return this.illegal(hart);
        const bits = this.load(hart, x[rs1] + imm64, meaning.format.bytes);
        if (bits === undefined) return Outcome.trapped;
        setFloat(hart, instruction.floats[0], meaning.format, bits);
        return Outcome.next;
      }
      case 'floatStore': {
        if (!isFpuOn(hart)) return this.illegal(hart);
        const bits = hart.floatRegister(instruction.floats[2]);
        return this.store(hart, x[rs1] + imm64, meaning.format.bytes, bits);
      }
      // Harts take turns, and no cache is ever stale: fences have nothing to order.
      case 'fence':
        return Outcome.next;
      case 'sfence':
        return isForbidden(hart, Status.TVM) ? this.illegal(hart) : Outcome.next;
      case 'ecall':
        return this.trap(hart, Cause.ecall + hart.privilege, 0n);
      case 'ebreak':
        return this.trap(hart, Cause.breakpoint, hart.pc);
      case 'sret':
        if (isForbidden(hart, Status.TSR)) return this.illegal(hart);
        supervisorReturn(hart);
        return Outcome.returned;
      case 'mret':
        if (hart.privilege !== MACHINE) return this.illegal(hart);
        machineReturn(hart);
        return Outcome.returned;
      case 'wfi':
        if (isForbidden(hart, Status.TW)) return this.illegal(hart);
        hart.waiting = hart.pendingEnabled === 0;
        if (hart.waiting) this.signals.raise(Signal.endTurn);
        return Outcome.next;
      case 'illegal':
        return this.illegal(hart);
    }
  }

  private accessCsr(
    hart: Hart,
    { rd, rs1, imm }: Instruction,
    operation: CsrOperation,
    immediate: boolean,
  ): Outcome {
    const csr = findCsr(imm);
    const writes = operation === 'write' || rs1 !== 0;
    if (!csr || !csrNumberAllows(imm, hart.privilege, writes) || csr.permits?.(hart) === false)
      return this.illegal(hart);
    const old = csr.read(hart);
    if (writes) {
      const operand = immediate ? BigInt(rs1) : hart.slots[rs1];
      const stored = csr.stored?.(hart) ?? old;
      const modified = operation === 'set' ? stored | operand : stored & ~operand;
      const value = operation === 'write' ? operand : modified;
      const unsupported = imm === SATP ? pagingModeOf(hart, value) : undefined;
      if (unsupported) return this.illegal(hart, unsupported);
      const before = hart.status;
      csr.write(hart, value);
      if (hart.privilege === SUPERVISOR && hart.status & ~before & Status.SIE)
        this.signals.raise(Signal.enabledInterrupts);
    }
    if (csr.external) this.signals.raise(Signal.external);
    hart.slots[rd] = old;
    return Outcome.next;
  }

  /** Misaligned accesses work, as in QEMU. Returns undefined after a trap. */
  private load(hart: Hart, address: bigint, size: number): bigint | undefined {
    const room = FRAME_BYTES - (toAddress(address) & (FRAME_BYTES - 1));
    if (size > room) {
      const parts = this.translateAcrossPages(hart, address, room, size, READ);
      return (
        parts &&
        this.ram.read(parts[0], room) | (this.ram.read(parts[1], size - room) << BigInt(room * 8))
      );
    }
    const physical = this.translate(hart, address, size, READ);
    const value = physical < 0 ? undefined : this.bus.read(physical, size);
    if (value === undefined) this.fault(hart, READ, physical, address);
    return value;
  }

  private store(hart: Hart, address: bigint, size: number, value: bigint): Outcome {
    const room = FRAME_BYTES - (toAddress(address) & (FRAME_BYTES - 1));
    if (size > room) {
      const parts = this.translateAcrossPages(hart, address, room, size, WRITE);
      if (!parts) return Outcome.trapped;
      this.bus.write(hart, RAM_BASE + parts[0], room, value, false);
      this.bus.write(hart, RAM_BASE + parts[1], size - room, value >> BigInt(room * 8), false);
      return Outcome.next;
    }
    const physical = this.translate(hart, address, size, WRITE);
    if (physical >= 0 && this.bus.write(hart, physical, size, value, false)) return Outcome.next;
    return this.fault(hart, WRITE, physical, address);
  }

  /** The RAM offsets of both parts, found before either is touched; undefined after a trap. */
  private translateAcrossPages(
    hart: Hart,
    address: bigint,
    room: number,
    size: number,
    access: Access,
  ): [number, number] | undefined {
    const first = this.translateToRam(hart, address, room, access);
    if (first < 0) return undefined;
    const second = this.translateToRam(hart, address + BigInt(room), size - room, access);
    return second < 0 ? undefined : [first, second];
  }

  private loadReserved(hart: Hart, { rd, rs1 }: Instruction, size: number): Outcome {
    const offset = this.translateAtomic(hart, rs1, size, READ);
    if (offset < 0) return Outcome.trapped;
    hart.slots[rd] = signExtend(this.ram.read(offset, size), size);
    hart.setLow(Slot.reservation, offset + 1);
    return Outcome.next;
  }

  private storeConditional(hart: Hart, { rd, rs1, rs2 }: Instruction, size: number): Outcome {
    const offset = this.translateAtomic(hart, rs1, size, WRITE);
    if (offset < 0) return Outcome.trapped;
    const reserved = hart.low(Slot.reservation) === offset + 1;
    if (reserved) this.bus.write(hart, RAM_BASE + offset, size, hart.slots[rs2], true);
    hart.setLow(Slot.reservation, 0);
    hart.slots[rd] = reserved ? 0n : 1n;
    return Outcome.next;
  }

  private modifyAtomically(
    hart: Hart,
    { rd, rs1, rs2 }: Instruction,
    operation: AtomicOperation,
    size: number,
  ): Outcome {
    const offset = this.translateAtomic(hart, rs1, size, WRITE);
    if (offset < 0) return Outcome.trapped;
    const old = signExtend(this.ram.read(offset, size), size);
    const operand = signExtend(hart.slots[rs2], size);
    this.bus.write(hart, RAM_BASE + offset, size, ATOMICS[operation](old, operand), true);
    if (operation === 'swap' && old === operand && old !== 0n) {
      this.signals.lock = RAM_BASE + offset;
      this.signals.raise(Signal.contended);
    }
    hart.slots[rd] = old;
    return Outcome.next;
  }

  /** Atomics must be aligned and in RAM. Returns the offset, or -1 after a trap. */
  private translateAtomic(hart: Hart, rs1: number, size: number, access: Access): number {
    const address = hart.slots[rs1];
    if ((hart.low(rs1) & (size - 1)) === 0) return this.translateToRam(hart, address, size, access);
    this.trap(hart, access === READ ? Cause.loadMisaligned : Cause.storeMisaligned, address);
    return -1;
  }

  private translateToRam(hart: Hart, address: bigint, size: number, access: Access): number {
    const physical = this.translate(hart, address, size, access);
    if (this.ram.contains(physical, size)) return (physical - RAM_BASE) | 0;
    this.fault(hart, access, physical, address);
    return -1;
  }

  private translate(hart: Hart, address: bigint, size: number, access: Access): number {
    this.dataAddress = toAddress(address);
    const physical = this.mmu.translate(hart, this.dataAddress, size, access);
    const { hooks, instruction } = this;
    if (hooks.debug.loads.size > 0 && (access === READ || instruction.meaning.kind === 'amo'))
      hooks.debug.reportLoad(hart, { address: physical, size });
    if (hooks.access && this.ram.contains(physical, size)) {
      const code = hart.low(Slot.pc) ^ RAM_BASE;
      if (hart.privilege === SUPERVISOR && hooks.reportsAccess(code, instruction.rs1))
        hooks.access.onAccess(hart, code, physical - RAM_BASE, size, accessKindOf(instruction));
    }
    return physical;
  }

  private fault(hart: Hart, access: Access, translation: number, address: bigint): Outcome {
    const causes = FAULT_CAUSES[access];
    const tval = BigInt.asUintN(64, address);
    if (translation === PAGE_FAULT) return this.trap(hart, causes.page, tval);
    const unsupported = this.bus.unsupportedAt(translation, causes.onBus);
    return this.trap(hart, causes.access, tval, false, unsupported);
  }

  private illegal(hart: Hart, unsupported = extensionOf(hart, this.instruction)): Outcome {
    const word = BigInt(this.instruction.word >>> 0);
    return this.trap(hart, Cause.illegalInstruction, word, false, unsupported);
  }

  private trap(
    hart: Hart,
    cause: number,
    tval: bigint,
    interrupt = false,
    unsupported?: Unsupported,
  ): Outcome {
    const trap = { cause, interrupt, tval, to: trapTarget(hart, cause, interrupt), unsupported };
    if (!this.hooks.trap.isEmpty) this.hooks.trap.call(hart, trap);
    enterTrap(hart, trap);
    return Outcome.trapped;
  }
}

/** For the instructions that are illegal in U mode, and in S mode if a bit of `mstatus` is set. */
function isForbidden(hart: Hart, trapBit: number): boolean {
  return (
    hart.privilege === USER || (hart.privilege === SUPERVISOR && (hart.status & trapBit) !== 0)
  );
}
