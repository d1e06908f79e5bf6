import { canWriteRegister } from '../../cpu/numbered-registers.ts';
import { hexDigits } from '../../hex.ts';
import { NO_FRAME } from '../../inspect/guest-memory.ts';
import { FRAME_BYTES, type HartView, RAM_BASE } from '../../view.ts';
import type { Halt } from '../halt.ts';
import type { DebuggerWrite } from '../recipe.ts';
import type { LockingDebugger } from './locking-debugger.ts';
import { framePacket, fromHex, MAX_PACKET, PacketReader, textToHex, toHex } from './packets.ts';
import { type Point, Points, rootFor } from './points.ts';
import {
  decodeRegister,
  encodeRegister,
  GENERAL_REGISTERS,
  TARGET_DESCRIPTION,
  valueOf,
} from './registers.ts';

interface GdbListener {
  /** One byte per character. */
  send(text: string): void;
  /** The debugger has been given a move to carry out. */
  onMove(): void;
  /** GDB's own message for this says only that the write failed. */
  onWriteRefused(): void;
  /** The answer to GDB's `monitor` command, if there is a monitor. */
  ask(command: string, hart: HartView): string | undefined;
  onDetach(): void;
  onKill(): void;
}

/** Undefined when the answer comes later, or never. An empty answer means "not supported". */
type Answer = string | undefined;
type Command = readonly [pattern: RegExp, answer: (...parts: string[]) => Answer];

const [SIGINT, SIGTRAP, SIGABRT] = ['02', '05', '06'];
/** These are `errno` values, though GDB treats them all alike. */
const [REFUSED, BAD_ADDRESS, BAD_REQUEST] = ['E01', 'E0e', 'E16'];
const FEATURES = [
  `PacketSize=${hexDigits(MAX_PACKET)}`,
  'qXfer:features:read+',
  'QStartNoAckMode+',
  'ReverseStep+',
  'ReverseContinue+',
  'vContSupported+',
].join(';');

const number = (digits: string): number => parseInt(digits, 16);

function pointOf(parts: string[]): Point {
  const [type, address, length] = parts.map(number);
  return { type, address, length };
}

/** One connection of GDB to a debugger. Thread `n` is hart `n - 1`, and all stop together. */
export class GdbStub {
  private readonly reader = new PacketReader();
  private readonly points: Points;
  private acknowledges = true;
  private lastSent = '';
  /** Whether GDB has asked, in QEMU's way, for its addresses to be physical. */
  private isPhysical = false;
  /** The hart whose registers are read, and the one chosen to step, if any is. */
  private selected: number;
  private stepping: number | undefined;
  /** How the move that GDB is waiting for began. */
  private awaited: { backwards: boolean; hart: number; interrupted?: true } | undefined;

  private readonly commands: readonly Command[] = [
    [/^qSupported/, () => FEATURES],
    [/^QStartNoAckMode$/, () => ((this.acknowledges = false), 'OK')],
    [/^qXfer:features:read:target\.xml:(\w+),(\w+)$/, describeTarget],
    [/^qAttached/, () => '1'],
    [/^qRcmd,([\da-f]*)$/i, (digits) => this.askMonitor(digits)],
    [/^qqemu\.PhyMemMode$/, () => String(Number(this.isPhysical))],
    [/^Qqemu\.PhyMemMode:([01])$/, (mode) => ((this.isPhysical = mode === '1'), 'OK')],
    [/^\?$/, () => this.stopReply(SIGTRAP)],

    [/^qfThreadInfo$/, () => `m${this.harts.map(({ id }) => id + 1).join(',')}`],
    [/^qsThreadInfo$/, () => 'l'],
    [/^qC$/, () => `QC${this.selected + 1}`],
    [/^qThreadExtraInfo,(\w+)$/, (thread) => this.describeThread(thread)],
    [/^T(\w+)$/, (thread) => (this.hartOf(thread) ? 'OK' : BAD_REQUEST)],
    [/^H([gc])(-1|\w+)$/, (purpose, thread) => this.select(purpose, thread)],

    [/^g$/, () => this.generalRegisters()],
    [/^p([\da-f]+)$/i, (index) => encodeRegister(this.hart, number(index)) ?? BAD_REQUEST],
    [/^m([\da-f]+),([\da-f]+)$/i, (address, length) => this.read(number(address), number(length))],
    [/^G((?:[\da-f]{16}){33})$/i, (all) => this.writeRegisters(0, all)],
    [/^P([\da-f]+)=((?:[\da-f]{8}){1,2})$/i, (at, bits) => this.writeRegisters(number(at), bits)],
    [/^M([\da-f]+),([\da-f]+):([\da-f]*)$/i, (...parts) => this.write(parts)],
    [/^[GPM]|^[cs][\da-f]+$/, () => BAD_REQUEST],

    [
      /^Z([0-4]),([\da-f]+),([\da-f]+)/,
      (...parts) => (this.points.insert(pointOf(parts), this.hart) ? 'OK' : BAD_ADDRESS),
    ],
    [/^z([0-4]),([\da-f]+),([\da-f]+)/, (...parts) => (this.points.remove(pointOf(parts)), 'OK')],

    [/^vCont\?$/, () => 'vCont;c;C;s;S'],
    [/^vCont;(.*)/, (actions) => this.act(actions.split(';'))],
    [/^(?:s|S\w\w)$/, () => this.step(false, [])],
    [/^(?:c|C\w\w)$/, () => this.resume([])],
    [/^bs$/, () => this.step(true, this.chosen)],
    [/^bc$/, () => this.continueBackwards()],
    [/^D/, () => this.leave('OK', () => this.listener.onDetach())],
    [/^vKill/, () => this.leave('OK', () => this.listener.onKill())],
    [/^k$/, () => this.leave(undefined, () => this.listener.onKill())],
  ];

  /** The debugger must be stopped. Its owner passes each halt on to `halted`. */
  constructor(
    private readonly debug: LockingDebugger,
    private readonly listener: GdbListener,
  ) {
    this.points = new Points(debug);
    debug.stopsAtOnce = true;
    this.selected = debug.halt.hart;
  }

  receive(text: string): void {
    for (const received of this.reader.read(text)) {
      if (received.kind === 'interrupt') {
        if (this.awaited) this.awaited.interrupted = true;
        this.debug.pause();
        this.listener.onMove();
      } else if (received.kind === 'resend') this.listener.send(this.lastSent);
      else if (this.acknowledges) this.listener.send(received.kind === 'packet' ? '+' : '-');
      if (received.kind === 'packet') this.reply(this.answer(received.payload));
    }
  }

  halted(halt: Halt): void {
    const { awaited } = this;
    if (!awaited) return;
    const { history } = this.debug;
    if (awaited.interrupted) halt = { reason: 'pause', at: halt.at, hart: halt.hart };
    // GDB steps over a watched access itself, so it must be stopped short of it in either direction.
    if (halt.address !== undefined && awaited.backwards && history.now === halt.at) {
      awaited.backwards = false;
      this.debug.goTo(halt.at + 1, halt);
      return this.listener.onMove();
    }
    this.awaited = undefined;
    // GDB aborts if a thread that it did not resume reports a stop.
    const mayReport = halt.reason !== 'start' && this.debug.triggers.appliesTo(halt.hart);
    this.selected = mayReport ? halt.hart : awaited.hart;
    this.debug.choose();
    if (halt.reason === 'end') return this.reply(this.stopReply(SIGABRT));
    if (halt.reason === 'pause') return this.reply(this.stopReply(SIGINT));
    if (halt.reason === 'start') return this.reply(`${this.stopReply(SIGTRAP)}replaylog:begin;`);
    const watch = halt.address === undefined ? '' : this.points.describeHit(halt.address);
    this.reply(this.stopReply(SIGTRAP) + watch);
  }

  /** Tells GDB that the run is over, if it is waiting for a stop reply. */
  exited(status: number): void {
    if (this.awaited) this.reply(`W${toHex([status & 0xff])}`);
    this.close();
  }

  /** Removes GDB's breakpoints and watchpoints. */
  close(): void {
    this.awaited = undefined;
    this.points.clear();
    this.debug.choose();
  }

  private get harts(): readonly HartView[] {
    return this.debug.target.machine.harts;
  }

  private get hart(): HartView {
    return this.harts[this.selected];
  }

  /** The hart that `Hc` has named, if any. */
  private get chosen(): number[] {
    return this.stepping === undefined ? [] : [this.stepping];
  }

  private hartOf(thread: string | undefined): HartView | undefined {
    return this.harts.find(({ id }) => id + 1 === number(thread ?? ''));
  }

  private answer(payload: string): Answer {
    for (const [pattern, answer] of this.commands) {
      const match = pattern.exec(payload);
      if (match) return answer(...match.slice(1));
    }
    return '';
  }

  private reply(answer: Answer): void {
    if (answer !== undefined) this.listener.send((this.lastSent = framePacket(answer)));
  }

  private stopReply(signal: string): string {
    return `T${signal}thread:${this.selected + 1};`;
  }

  private select(purpose: string, thread: string): Answer {
    const hart = this.hartOf(thread);
    if (!hart && number(thread) > 0) return BAD_REQUEST;
    if (purpose === 'c') this.stepping = hart?.id;
    else if (hart) this.selected = hart.id;
    return 'OK';
  }

  private describeThread(thread: string): Answer {
    const hart = this.hartOf(thread);
    if (!hart) return BAD_REQUEST;
    const process = this.debug.target.threadOn(hart);
    const what = process ? `${process.name}, pid ${process.pid}` : 'no process';
    return textToHex(`hart ${hart.id}: ${what}`);
  }

  private generalRegisters(): string {
    const encode = (_: unknown, index: number): Answer => encodeRegister(this.hart, index);
    return Array.from({ length: GENERAL_REGISTERS }, encode).join('');
  }

  private askMonitor(digits: string): Answer {
    const command = String.fromCharCode(...fromHex(digits));
    const text = this.listener.ask(command, this.hart);
    if (text === undefined) return '';
    for (const line of text.split('\n')) this.reply(`O${textToHex(`${line}\n`)}`);
    return 'OK';
  }

  private rootFor(address: number): number {
    return this.isPhysical ? NO_FRAME : rootFor(this.debug.target, this.hart, address);
  }

  private read(address: number, length: number): Answer {
    const { target } = this.debug;
    // An answer may be short, and GDB then asks for the rest.
    const size = Math.min(length, FRAME_BYTES - (address % FRAME_BYTES));
    const bytes = target.memory.through(this.rootFor(address)).bytes(address, size);
    return bytes ? toHex(bytes) : BAD_ADDRESS;
  }

  /** As on QEMU, the permissions of a page do not matter. */
  private write([where, length, digits]: string[]): Answer {
    const { target } = this.debug;
    const [start, data] = [number(where), fromHex(digits)];
    if (digits.length !== 2 * number(length)) return BAD_REQUEST;
    const writes: DebuggerWrite[] = [];
    for (let done = 0; done < data.length;) {
      const next = start + done;
      const bytes = data.slice(done, done + FRAME_BYTES - (next % FRAME_BYTES));
      const address = target.memory.translate(this.rootFor(next), next);
      if (address === null || !target.memory.contains(address, bytes.length)) return BAD_ADDRESS;
      if (bytes.some((byte, index) => byte !== target.memory.ram[address - RAM_BASE + index]))
        writes.push({ kind: 'load', address, bytes });
      done += bytes.length;
    }
    return this.give(writes);
  }

  private writeRegisters(first: number, digits: string): Answer {
    const { hart } = this;
    const writes: DebuggerWrite[] = [];
    for (const [index, bits] of (digits.match(/.{1,16}/g) ?? []).entries()) {
      const [register, value] = [first + index, decodeRegister(bits)];
      if (value === valueOf(hart, register)) continue;
      if (!canWriteRegister(register, value)) return BAD_REQUEST;
      writes.push({ kind: 'writeRegister', hart: hart.id, register, value: String(value) });
    }
    return this.give(writes);
  }

  /** A write becomes part of the run, like a key that is pressed. So the past takes none. */
  private give(writes: readonly DebuggerWrite[]): Answer {
    const { history, isLive, isMoving } = this.debug;
    if (writes.length > 0 && (!isLive || isMoving || history.isAtEnd)) {
      this.listener.onWriteRefused();
      return REFUSED;
    }
    for (const write of writes) history.give(write);
    return 'OK';
  }

  /** Each hart takes the first action that names it, or that names none. Without one it is held. */
  private act(actions: readonly string[]): Answer {
    const kinds = new Map<number, string>();
    for (const action of actions) {
      const [, kind = '', thread = '-1'] = /^([cs]|[CS]\w\w)(?::(-1|\w+))?$/.exec(action) ?? [];
      if (kind === '') return BAD_REQUEST;
      for (const { id } of this.harts) {
        const isNamed = number(thread) <= 0 || number(thread) === id + 1;
        if (isNamed && !kinds.has(id)) kinds.set(id, kind[0].toLowerCase());
      }
    }
    if (kinds.size === 0) return BAD_REQUEST;
    const moved = kinds.size === this.harts.length ? [] : [...kinds.keys()];
    const stepped = [...kinds.keys()].filter((id) => kinds.get(id) === 's');
    if (stepped.length === 0) return this.resume(moved);
    return this.step(false, moved, stepped.includes(this.selected) ? this.selected : stepped[0]);
  }

  private resume(harts: readonly number[]): Answer {
    this.debug.choose(harts);
    return this.move(false, () => this.debug.resume(), harts.at(0));
  }

  private continueBackwards(): Answer {
    this.debug.choose(this.chosen);
    return this.move(true, () => this.debug.continueBackwards(), this.stepping);
  }

  /** Interrupts cannot be held back as on QEMU, so the step runs through their handlers. */
  private step(
    backwards: boolean,
    moved: readonly number[],
    hart = this.stepping ?? this.selected,
  ): Answer {
    const request = { hart, kind: 'into', by: 'instruction', overInterrupts: true } as const;
    this.debug.choose(moved, true);
    return this.move(backwards, () => this.debug.step(request, backwards), hart);
  }

  private move(backwards: boolean, start: () => void, hart = this.selected): Answer {
    this.awaited = { backwards, hart };
    start();
    this.listener.onMove();
    return undefined;
  }

  private leave(answer: Answer, then: () => void): Answer {
    this.reply(answer);
    this.close();
    then();
    return undefined;
  }
}

function describeTarget(offset: string, length: string): string {
  const end = number(offset) + number(length);
  return (
    (end < TARGET_DESCRIPTION.length ? 'm' : 'l') + TARGET_DESCRIPTION.slice(number(offset), end)
  );
}
