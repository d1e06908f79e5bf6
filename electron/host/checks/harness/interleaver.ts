/**
 * Holds each of two processes until the other is about to touch the same frame, and then switches
 * harts at seeded points in the code that counts references.
 */
import type { Instruction } from '../../../../emulator/cpu/decode.ts';
import { instructions, RA } from '../../../../emulator/inspect/code-scan.ts';
import { counterRange } from '../../../../emulator/kernel/counter-layout.ts';
import { recordStore, type StoreRecord } from '../../../../emulator/kernel/store-record.ts';
import type { HartView } from '../../../../emulator/view.ts';
import type { Controls, Script } from './run.ts';
import type { GuestReport } from './guest-reports.ts';

interface Racer {
  /** The address of its `struct proc`. */
  readonly process: number;
  /** The last step that it was ready for, and the last that it began. */
  ready: number;
  begun: number;
  /** While it forks: the counter to race on. Until it reaches that counter, it runs alone. */
  awaitedCounter: number | undefined;
  /** It has read that counter, and may be about to use the value without the lock. */
  hasRead?: boolean;
  /** It takes its whole step at once, this many points after its rival has stored to a counter. */
  delay?: { points: number; isCounting: boolean };
}

/** The function that changes a counter, and two callers: enough to reach the fault handler. */
const DEPTH = 3;
/** Rare switches let one side get through a whole window; frequent ones find narrow windows. */
const CHANCES = [0.1, 0.25, 0.5];

/** As many points as `kfree` has after its decrement. */
const MAX_DELAY = 8;

export class Interleaver implements Script {
  /** How many times it switched harts between two processes that were at the same frame. */
  switches = 0;
  private racers: Racer[] = [];
  private chance = 0;
  private random: number;
  private readonly hooked = new Set<number>();
  private readonly scanned = new Set<number>();

  /** `stores` are known to change counters. Those to an array of counters are found as they come. */
  constructor(
    private readonly controls: Controls,
    seed: number,
    stores: readonly StoreRecord[],
  ) {
    const { machine, model, untilEnd } = controls;
    this.random = seed;
    for (const store of stores) this.learnPoints(store);
    const { layout } = model.counters;
    if (!layout) return;
    const [first, end] = model.scanner.managed;
    const learn = (hart: HartView): void => this.learnPoints(recordStore(model, hart, null));
    untilEnd(machine.onStore(...counterRange(layout, first, end), learn));
  }

  onNote({ text, first, second }: GuestReport, hart: HartView): void {
    const { model } = this.controls;
    const step = Number(first);
    const process = this.processOn(hart);
    let racer = this.racers.find((each) => each.process === process);
    if (!racer) {
      racer = { process, ready: 0, begun: 0, awaitedCounter: undefined };
      this.racers = [...this.racers.filter(({ ready }) => ready >= step), racer];
    }
    const rival = this.rivalOf(racer);
    racer.ready = step;
    [racer.awaitedCounter, racer.hasRead, racer.delay] = [undefined, false, undefined];
    if (text === 'ready') {
      if (!rival || rival.ready < step || !this.hartOf(rival)) this.yieldTo(hart, rival);
      return;
    }
    if (text === 'finished') {
      // The rival may have been left in the middle of its last step.
      if (rival && rival.ready < step) this.switchTo(rival);
      this.racers = this.racers.filter((each) => each !== racer);
      return;
    }
    racer.begun = step;
    if (text === 'fork') {
      const { memory } = model;
      const frame = memory.frameOf(memory.translate(model.rootOn(hart), Number(second)) ?? 0);
      this.awaitCounter(racer, model.counters.locate(frame)?.address);
    }
    if (text === 'follow') racer.delay = { points: step % MAX_DELAY, isCounting: false };
    if (rival && (rival.begun < step || racer.delay)) this.switchTo(rival);
    else this.chance = CHANCES[Math.floor(this.nextRandom() * CHANCES.length)];
  }

  private awaitCounter(racer: Racer, address: number | undefined): void {
    const { machine, untilEnd } = this.controls;
    racer.awaitedCounter = address;
    if (address === undefined) return;
    const unhook = machine.debuggerHooks.onLoad(address, 1, (hart) => {
      if (this.processOn(hart) !== racer.process) return;
      racer.hasRead = true;
      unhook();
    });
    untilEnd(unhook);
  }

  /** A point is just before a counter is stored to, or just after a call near one returns. */
  private learnPoints({ stack }: StoreRecord): void {
    const { model } = this.controls;
    const [store] = stack;
    for (const pc of stack.slice(0, DEPTH)) {
      if (this.scanned.has(pc)) continue;
      this.scanned.add(pc);
      const symbol = model.elf.symbolAt(pc);
      // A lock beside each counter is stored to as well, and every lock in the kernel shares that code.
      if (symbol?.kind !== 'function' || /^(acquire|release)$/.test(symbol.name)) continue;
      const end = symbol.address + symbol.size;
      for (const [address, each] of instructions(model.elf, symbol.address, end)) {
        const isCall = (each.name === 'jal' || each.name === 'jalr') && each.rd === RA;
        if (address === store) this.addPoint(address, each);
        else if (isCall) this.addPoint(address + each.length);
      }
    }
  }

  private addPoint(address: number, store?: Instruction): void {
    if (!store && this.hooked.has(address)) return;
    this.hooked.add(address);
    const { machine, untilEnd } = this.controls;
    untilEnd(machine.onExecute(address, (hart) => this.onPoint(hart, store)));
  }

  private onPoint(hart: HartView, store: Instruction | undefined): void {
    const process = this.processOn(hart);
    const racer = this.racers.find((each) => each.process === process);
    const rival = racer && this.rivalOf(racer);
    if (!racer || !rival || rival.begun !== racer.begun || rival.ready !== racer.ready) return;
    const { delay } = rival;
    if (delay) {
      if (!(delay.isCounting ||= store !== undefined) || delay.points-- >= 0) return;
      [rival.delay, this.chance] = [undefined, 0];
    } else if (racer.awaitedCounter !== undefined) {
      const target = store && Number(hart.register(store.rs1)) + store.imm;
      if (!racer.hasRead && target !== racer.awaitedCounter) return;
      racer.awaitedCounter = undefined;
      // Every other time, the rival gets through its whole step before the counter is written.
      if (racer.begun % 2 === 0) this.chance = 0;
    } else if (rival.awaitedCounter === undefined && this.nextRandom() >= this.chance) {
      return;
    }
    if (this.switchTo(rival)) this.switches++;
  }

  /** An idle hart may look for work only at a tick, so time is moved on to the next one. */
  private yieldTo(hart: HartView, rival: Racer | undefined): void {
    const { machine, recorder, pause } = this.controls;
    if (rival && this.switchTo(rival)) return;
    const others = machine.harts.filter((other) => other !== hart);
    const busy = others.find((other) => this.processOn(other) !== 0);
    if (busy) return recorder.switchHart(busy.id);
    pause(() => {
      const awake = others.find(({ id }) => machine.activity(id) !== 'waiting');
      if (!awake) recorder.skipTo(machine.nextEventTime() ?? 0);
      recorder.switchHart(awake?.id);
    });
  }

  private switchTo(racer: Racer): boolean {
    const hart = this.hartOf(racer);
    if (hart) this.controls.recorder.switchHart(hart.id);
    return hart !== undefined;
  }

  private rivalOf(racer: Racer): Racer | undefined {
    return this.racers.find((each) => each !== racer);
  }

  private hartOf({ process }: Racer): HartView | undefined {
    return this.controls.machine.harts.find((hart) => this.processOn(hart) === process);
  }

  private processOn(hart: HartView): number {
    return this.controls.model.processes.current(hart.id);
  }

  /** A number from 0 up to 1. */
  private nextRandom(): number {
    this.random = (Math.imul(this.random, 1_664_525) + 1_013_904_223) | 0;
    return (Math.imul(this.random ^ (this.random >>> 15), 0x2c1b_3c6d) >>> 0) / 2 ** 32;
  }
}
