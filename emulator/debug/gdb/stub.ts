import { USER } from '../../cpu/architecture.ts';
import { hex, hexDigits } from '../../hex.ts';
import { NO_FRAME } from '../../inspect/guest-memory.ts';
import { FRAME_BYTES, type HartView, type Unhook } from '../../view.ts';
import type { Debugger } from '../debugger.ts';
import type { Halt } from '../halt.ts';
import { spanOf } from '../virtual-hooks.ts';
import { framePacket, MAX_PACKET, PacketReader, textToHex, toHex } from './packets.ts';
import { encodeRegister, GENERAL_REGISTERS, TARGET_DESCRIPTION } from './registers.ts';

interface GdbListener {
  /** One byte per character. */
  send(text: string): void;
  /** The debugger has been given a move to carry out. */
  onMove(): void;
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
const MAX_POINTS = 1024;

const number = (digits: string): number => parseInt(digits, 16);

/** One connection of GDB to a debugger. Thread `n` is hart `n - 1`, and all stop together. */
export class GdbStub {
  private readonly reader = new PacketReader();
  /** Breakpoints and watchpoints, by the text that set them. */
  private readonly points = new Map<string, Unhook>();
  private acknowledges = true;
  private lastSent = '';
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
    // A change to registers or memory would invalidate the recorded run.
    [/^[GPMX]|^[cs][\da-f]+$/, () => REFUSED],

    [/^Z([012]),([\da-f]+),([\da-f]+)/, (...parts) => this.insert(parts)],
    [/^z([012]),([\da-f]+),([\da-f]+)/, (...parts) => this.remove(parts.join())],

    [/^vCont\?$/, () => 'vCont;c;C;s;S'],
    [/^vCont(?:;[^;]*)*?;(?:s|S\w\w)(?::(-1|\w+))?(?:;|$)/, (thread) => this.step(false, thread)],
    [/^(?:s|S\w\w)$/, () => this.step(false)],
    [/^bs$/, () => this.step(true)],
    [/^(?:vCont;|c$|C\w\w$)/, () => this.move(false, () => this.debug.resume())],
    [/^bc$/, () => this.move(true, () => this.debug.continueBackwards())],
    [/^D/, () => this.leave('OK', () => this.listener.onDetach())],
    [/^vKill/, () => this.leave('OK', () => this.listener.onKill())],
    [/^k$/, () => this.leave(undefined, () => this.listener.onKill())],
  ];

  /** The debugger must be stopped. Its owner passes each halt on to `halted`. */
  constructor(
    private readonly debug: Debugger,
    private readonly listener: GdbListener,
  ) {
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
    // GDB steps over a watched store itself, so it must be stopped short of it in either direction.
    if (awaited.interrupted) halt = { reason: 'pause', at: halt.at, hart: halt.hart };
    if (halt.reason === 'write' && awaited.backwards && history.now === halt.at) {
      awaited.backwards = false;
      this.debug.goTo(halt.at + 1, halt);
      return this.listener.onMove();
    }
    this.awaited = undefined;
    this.selected = halt.reason === 'start' ? awaited.hart : halt.hart;
    if (halt.reason === 'end') return this.reply(this.stopReply(SIGABRT));
    if (halt.reason === 'pause') return this.reply(this.stopReply(SIGINT));
    if (halt.reason === 'start') return this.reply(`${this.stopReply(SIGTRAP)}replaylog:begin;`);
    const watch = halt.address === undefined ? '' : `watch:${hexDigits(halt.address)};`;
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
    for (const key of this.points.keys()) this.remove(key);
  }

  private get harts(): readonly HartView[] {
    return this.debug.target.machine.harts;
  }

  private get hart(): HartView {
    return this.harts[this.selected];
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

  /** The kernel's own memory can be read also while the hart is in user mode. */
  private rootFor(address: number): number {
    const { target } = this.debug;
    const root = target.rootOf(this.hart);
    return target.memory.translate(root, address) === null ? NO_FRAME : root;
  }

  private read(address: number, length: number): Answer {
    // An answer may be short, and GDB then asks for the rest.
    const size = Math.min(length, FRAME_BYTES - (address % FRAME_BYTES));
    const bytes = this.debug.target.memory.through(this.rootFor(address)).bytes(address, size);
    return bytes ? toHex(bytes) : BAD_ADDRESS;
  }

  private insert([type, where, size]: string[]): Answer {
    const { target, triggers } = this.debug;
    const [key, address, length] = [[type, where, size].join(), number(where), number(size)];
    if (this.points.has(key)) return 'OK';
    if (this.points.size === MAX_POINTS) return BAD_REQUEST;
    if (type !== '2') {
      this.points.set(key, triggers.breakAt(address));
      return 'OK';
    }
    const root = this.rootFor(address);
    const pid = this.hart.privilege === USER && root !== NO_FRAME ? target.pidOn(this.hart) : 0;
    const span = spanOf(target, root, pid, address, length);
    if (!span) return BAD_ADDRESS;
    this.points.set(key, triggers.watch({ ...span, shownAs: address, label: () => hex(address) }));
    return 'OK';
  }

  private remove(key: string): Answer {
    this.points.get(key)?.();
    this.points.delete(key);
    return 'OK';
  }

  /** Interrupts cannot be held back as on QEMU, so the step runs through their handlers. */
  private step(backwards: boolean, thread?: string): Answer {
    const hart = this.hartOf(thread)?.id ?? this.stepping ?? this.selected;
    const request = { hart, kind: 'into', by: 'instruction', overInterrupts: true } as const;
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
