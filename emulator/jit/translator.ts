import { EXECUTE } from '../cpu/architecture.ts';
import type { Hart } from '../cpu/hart.ts';
import { Outcome, type Interpreter } from '../cpu/interpreter.ts';
import type { Mmu } from '../cpu/mmu.ts';
import { Slot } from '../cpu/slots.ts';
import { dueInterrupt, NO_INTERRUPT } from '../cpu/traps.ts';
import type { Hooks } from '../hooks.ts';
import { Mailbox, RAM_START } from '../memory/layout.ts';
import type { Ram } from '../memory/ram.ts';
import type { Settings } from '../options.ts';
import { SieExit, type IdleProbe } from '../scheduling/idle-probe.ts';
import type { Signals } from '../signals.ts';
import { FRAME_BYTES, RAM_BASE } from '../view.ts';
import type { AddressSpace } from './address-space.ts';
import { TlbSpaces } from './address-spaces.ts';
import { CodeCache } from './code-cache.ts';
import { isCompilable } from './discover.ts';
import { Exit, EXIT_BITS, EXIT_MASK } from './dispatcher.ts';
import { FUEL_STRIDE } from './flow.ts';
import { Profile } from './profile.ts';
import type { Report } from './wasm.ts';

/** V8 swaps in a function's optimised code only between calls, so no call may last long. */
const MAX_FUEL = 1 << 20;
const PAGES_AHEAD = 64;
const NOT_ENTERED = -1;

/** How the work was done. None of it is part of a machine's state. */
export interface Statistics {
  readonly interpreted: number;
  readonly tlbMisses: number;
  readonly regionsCompiled: number;
  readonly instructionsCompiled: number;
  readonly regionsKept: number;
}

/**
 * Runs hot code compiled, and the rest on the interpreter. Compiled code does only what cannot
 * trap, reach a device or call a hook. Before anything else it stops, with the hart's state exact,
 * and the interpreter takes one step.
 */
export class Translator {
  private readonly spaces: TlbSpaces;
  private readonly cache: CodeCache;
  private readonly profile: Profile;
  private readonly mailbox: Int32Array;
  private interpreted = 0;
  private tlbMisses = 0;
  private lastFilledVpn = 0;
  /** The hart in compiled code, and the fuel that it went in with. */
  private entered: Hart | undefined;
  private fuel = 0;

  /** Compiled code counts its instructions only when it ends, so the count is made exact meanwhile. */
  private readonly report: Report = (code, offset, size, kind, fuel) => {
    const hart = this.entered as Hart;
    const { clock } = hart;
    const start = clock.instructions;
    clock.instructions = start + (this.fuel - fuel);
    this.hooks.access?.onAccess(hart, code, offset, size, kind);
    clock.instructions = start;
  };

  constructor(
    settings: Settings,
    private readonly ram: Ram,
    private readonly mmu: Mmu,
    private readonly hooks: Hooks,
    private readonly interpreter: Interpreter,
    private readonly probe: IdleProbe,
    private readonly signals: Signals,
  ) {
    this.spaces = new TlbSpaces(ram, mmu, hooks, probe);
    this.profile = new Profile(settings.compileThreshold);
    this.cache = new CodeCache(
      ram,
      hooks,
      this.spaces,
      this.profile,
      settings.maxRegions,
      this.report,
      settings.sharesCode,
    );
    this.mailbox = ram.belowRam;
  }

  get statistics(): Statistics {
    return { interpreted: this.interpreted, tlbMisses: this.tlbMisses, ...this.cache.statistics };
  }

  /** Leaves no valid entry in any TLB or jump cache. */
  clearSpaces(): void {
    this.spaces.clearAll();
  }

  /** Which accesses a region reports is fixed when it is compiled. */
  dropKernelCode(): void {
    this.cache.discardKernelCode();
  }

  /** Steps until the machine has done `limit` instructions, or a signal is raised. */
  run(hart: Hart, limit: number): void {
    const { clock } = hart;
    // Regions are looked for only where control arrives: after a jump, a trap, an exit, or an
    // instruction that no region can hold.
    let arrived = true;
    let exit = NOT_ENTERED;
    while (clock.instructions < limit && this.signals.raised === 0) {
      const fuel = Math.min(limit - clock.instructions, MAX_FUEL) | 0;
      exit =
        arrived && fuel >= FUEL_STRIDE ? this.enter(hart, fuel, exit === Exit.jump) : NOT_ENTERED;
      if (exit === Exit.jump || exit === Exit.fuel || clock.instructions === limit) continue;
      if (exit === Exit.sweep)
        this.spaces.release((this.mailbox[Mailbox.swept / 4] - RAM_START) >> 12);

      const pc = hart.low(Slot.pc);
      const outcome = this.interpreter.step(hart);
      this.interpreted++;
      this.profile.noteRun(pc, this.interpreter.instruction);
      if (exit === Exit.miss && outcome === Outcome.next) this.handleMiss(hart, pc);
      arrived = outcome !== Outcome.next || exit !== NOT_ENTERED || this.wasUncompilable(hart);
    }
  }

  private wasUncompilable(hart: Hart): boolean {
    return (
      !isCompilable(this.interpreter.instruction, hart.privilege) ||
      this.interpreter.wasHooked(hart)
    );
  }

  /** Runs compiled code from the hart's next instruction, if any, and returns its `Exit`. */
  private enter(hart: Hart, fuel: number, fromRegion: boolean): number {
    const waiting = hart.pendingEnabled !== 0;
    if (waiting && dueInterrupt(hart) !== NO_INTERRUPT) return NOT_ENTERED;
    const space = this.spaces.of(hart);
    if (!space || !(space.canEnter(hart) || this.findRegion(space, hart, fromRegion)))
      return NOT_ENTERED;

    this.mailbox[Mailbox.sieExit / 4] = waiting ? SieExit.always : this.probe.sieExit;
    this.mailbox[Mailbox.fingerprint / 4] = this.probe.state.fingerprint;
    this.mailbox[Mailbox.spinning / 4] = Number(this.signals.isSpinning);
    this.entered = hart;
    this.fuel = fuel;
    const result = this.cache.dispatch(fuel, space.base);
    const done = fuel - (result >> EXIT_BITS);
    hart.steps += done;
    hart.clock.instructions += done;
    return result & EXIT_MASK;
  }

  private findRegion(space: AddressSpace, hart: Hart, fromRegion: boolean): boolean {
    const pc = hart.signed(Slot.pc);
    const versions = this.cache.versionsAt(pc);
    if (versions.length > 0) {
      const displaced = space.regions.get(pc);
      if (displaced) {
        space.link(displaced);
        return true;
      }
      this.anticipateFetch(hart, pc);
      for (const region of versions) if (this.spaces.bind(space, hart, region)) return true;
    }
    const isFirst = this.profile.isCold(pc);
    const isHot = this.profile.noteArrival(pc, !fromRegion && this.isCovered(hart, pc));
    if (!isFirst && !isHot) return false;
    this.anticipateFetch(hart, pc);
    const region = this.cache.reuse(hart, pc) ?? (isHot ? this.cache.compile(hart, pc) : undefined);
    return region !== undefined && this.spaces.bind(space, hart, region);
  }

  private isCovered(hart: Hart, pc: number): boolean {
    const compiled = this.profile.compiledAt(pc);
    if (compiled === 0) return false;
    const physical = this.mmu.locate(hart, pc, 2, EXECUTE);
    return (
      this.ram.contains(physical, 2) && this.ram.halves[(physical - RAM_BASE) >> 1] === compiled
    );
  }

  /**
   * Code is bound only in pages whose A bit is set, and a new process has none. The next step
   * would set this one anyway, unless a hook stopped it or a journal had to record it.
   */
  private anticipateFetch(hart: Hart, pc: number): void {
    if (this.probe.isJournaling) return;
    if (
      this.hooks.mayHaveExecuteHooks(pc) &&
      this.hooks.executeHooksAt(this.mmu.locate(hart, pc, 2, EXECUTE) - RAM_BASE)
    )
      return;
    this.mmu.translate(hart, pc, 2, EXECUTE);
  }

  /** Fills the TLB, or recompiles, so that compiled code can make the access that just missed. */
  private handleMiss(hart: Hart, lowPc: number): void {
    this.tlbMisses++;
    const space = this.spaces.of(hart);
    if (!space) return;
    const address = this.interpreter.dataAddress;
    const fill = this.spaces.fill(space, hart, address);
    if (fill === 'filled') this.fillAhead(space, hart, address);
    if (fill !== 'present') return;
    // The group straddles two pages, or asks for too much, or the frame is watched.
    if (this.probe.isJournaling || !this.profile.noteFailedCheck(lowPc)) return;
    const region = this.cache.regionAt(this.mailbox[Mailbox.region / 4]);
    const pc = hart.signed(Slot.pc) - this.interpreter.instruction.length;
    if (region && !region.translation.careful.has(pc)) this.cache.reject(region);
  }

  /** Misses on consecutive pages mean a sweep, like a kernel's over all of RAM as it boots. */
  private fillAhead(space: AddressSpace, hart: Hart, address: number): void {
    let vpn = Math.floor(address / FRAME_BYTES);
    const last = vpn === this.lastFilledVpn + 1 ? vpn + PAGES_AHEAD : vpn;
    while (vpn < last && this.spaces.fill(space, hart, (vpn + 1) * FRAME_BYTES) === 'filled') vpn++;
    this.lastFilledVpn = vpn;
  }
}
