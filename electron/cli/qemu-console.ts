import type { TerminalRun } from '../host/machine/terminal-run.ts';
import { messages } from '../host/qemu/messages.ts';
import { Monitor } from '../host/qemu/monitor.ts';
import { standardInput } from './keyboard.ts';

const [CTRL_A, CTRL_C, NEWLINE] = [0x01, 0x03, 0x0a];
/** A pipe is not read further while this much waits for the guest. */
const MAX_PENDING_BYTES = 4096;
const PENDING_POLL_MS = 20;

/** The guest's UART on standard input and output, with QEMU's Ctrl-A keys. */
export class QemuConsole {
  private readonly stdin = standardInput();
  private readonly monitor: Monitor;
  private inMonitor = false;
  private escaped = false;
  private timestampsSince: number | undefined;
  private atLineStart = true;
  private poll: NodeJS.Timeout | undefined;

  /** `hasMonitor` is false for `-serial stdio`, where Ctrl-A is plain and Ctrl-C quits. */
  constructor(
    private readonly run: TerminalRun,
    private readonly hasMonitor: boolean,
    private readonly commit: () => void,
  ) {
    this.monitor = new Monitor(run, commit, (text) => process.stdout.write(text));
  }

  /** As on QEMU, a pipe's bytes are typed at once, and its end does not end the run. */
  attach(): void {
    const { stdin } = this;
    if (stdin.isTTY) stdin.setRawMode(true);
    else this.run.waitAtPrompts();
    stdin.on('error', () => undefined).on('data', (keys: Buffer) => this.receive(keys));
  }

  detach(): void {
    clearTimeout(this.poll);
    if (this.stdin.isTTY && !this.stdin.destroyed) this.stdin.setRawMode(false);
    this.stdin.destroy();
  }

  show(data: Uint8Array): void {
    const since = this.timestampsSince;
    if (since === undefined) process.stdout.write(data);
    else {
      const stamp = `[${new Date(performance.now() - since).toISOString().slice(11, 23)}] `;
      const text = Buffer.from(data)
        .toString('latin1')
        .replace(/\n(?!$)/g, `\n${stamp}`);
      process.stdout.write(this.atLineStart ? stamp + text : text, 'latin1');
    }
    this.atLineStart = data.at(-1) === NEWLINE;
  }

  private receive(keys: Buffer): void {
    const typed: number[] = [];
    for (const key of keys) {
      const wasEscaped = this.escaped;
      this.escaped = this.hasMonitor && !wasEscaped && key === CTRL_A;
      if (this.escaped) continue;
      if (wasEscaped && key !== CTRL_A) this.command(String.fromCharCode(key), typed);
      else if (this.inMonitor) this.monitor.type(key);
      else if (key === CTRL_C && !this.hasMonitor && this.stdin.isTTY) this.quit();
      else typed.push(key);
    }
    if (typed.length > 0) this.run.type(Uint8Array.from(typed));
    this.throttle();
  }

  private command(key: string, typed: number[]): void {
    switch (key.toLowerCase()) {
      case 'x':
        process.stdout.write('QEMU: Terminated\n');
        return this.quit();
      case 'c':
        this.inMonitor = !this.inMonitor;
        return this.inMonitor ? this.monitor.greet() : void process.stdout.write('\n');
      case 's':
        return this.commit();
      case 't':
        this.timestampsSince = this.timestampsSince === undefined ? performance.now() : undefined;
        return;
      // A UART receives a break as a zero byte.
      case 'b':
        return void typed.push(0);
      case 'h':
      case '?':
        return void process.stdout.write(`\n${messages.keys}\n`);
    }
  }

  private quit(): void {
    this.run.end({ kind: 'done' });
  }

  /** A person must always be able to press Ctrl-A X, so a terminal is never held back. */
  private throttle(): void {
    if (this.stdin.isTTY) return;
    clearTimeout(this.poll);
    if (this.run.machine.pendingInput <= MAX_PENDING_BYTES) return void this.stdin.resume();
    this.stdin.pause();
    this.poll = setTimeout(() => this.throttle(), PENDING_POLL_MS);
  }
}
