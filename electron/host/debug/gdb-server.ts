import { once } from 'node:events';
import { type AddressInfo, createServer, type Server, type Socket } from 'node:net';
import type { LockingDebugger } from '../../../emulator/debug/gdb/locking-debugger.ts';
import { GdbStub } from '../../../emulator/debug/gdb/stub.ts';
import type { Halt } from '../../../emulator/debug/halt.ts';
import type { HartView } from '../../../emulator/view.ts';
import { LabError, messageOf } from '../../protocol/errors.ts';
import { explainCrash } from '../explain/crashes.ts';
import type { TerminalRun } from '../machine/terminal-run.ts';
import { errnoOf } from '../platform/system-errors.ts';
import { messages } from './messages.ts';

const LOOPBACK = '127.0.0.1';

type Ask = (run: TerminalRun, hart: HartView, command: string) => string;

/** Serves one GDB at a time. The machine stops when GDB attaches, and resumes when it leaves. */
export class GdbServer {
  private readonly server: Server;
  private client: { socket: Socket; stub: GdbStub; resumes: boolean } | undefined;

  private constructor(
    private readonly run: TerminalRun,
    private readonly debug: LockingDebugger,
    private readonly tell: (text: string) => void,
    private readonly ask: Ask | undefined,
  ) {
    this.server = createServer({ noDelay: true }, (socket) => this.accept(socket));
    run.onHalt = (halt) => this.halted(halt);
  }

  /** `tell` gets what GDB has no way to show, and `ask` answers its `monitor` command. */
  static async listen(
    run: TerminalRun,
    port: number,
    tell: (text: string) => void,
    ask?: Ask,
  ): Promise<GdbServer> {
    if (!run.debug) throw new Error('The run was not made for a debugger.');
    const gdb = new GdbServer(run, run.debug, tell, ask);
    try {
      await once(gdb.server.listen(port, LOOPBACK), 'listening');
    } catch (error) {
      const message =
        errnoOf(error) === 'EADDRINUSE'
          ? messages.portInUse(port)
          : messages.portUnusable(port, messageOf(error));
      throw new LabError('unavailable', message);
    }
    return gdb;
  }

  get address(): string {
    return `${LOOPBACK}:${(this.server.address() as AddressInfo).port}`;
  }

  close(status: number): void {
    const { client } = this;
    this.client = undefined;
    this.server.close();
    client?.stub.exited(status);
    client?.socket.end(() => client.socket.destroy());
  }

  private accept(socket: Socket): void {
    // A connection that breaks is closed too, which is all that matters here.
    socket.on('error', () => undefined);
    if (this.client) return void socket.destroy();
    const { debug } = this;
    const resumes = debug.isRunningFreely;
    debug.pause();
    // A search that the last GDB started must first return to where it began.
    while (debug.isMoving) debug.run(0);
    const stub = new GdbStub(debug, {
      send: (text) => socket.write(text, 'latin1'),
      onMove: () => this.run.wake(),
      onWriteRefused: () => this.tell(messages.pastIsFixed),
      ask: (command, hart) => this.ask?.(this.run, hart, command),
      onDetach: () => this.release(socket),
      onKill: () => this.run.end({ kind: 'done' }),
    });
    const client = (this.client = { socket, stub, resumes });
    socket.setEncoding('latin1');
    socket.on('data', (text: string) => {
      // A script that only tries whether the port is open must not start the machine.
      client.resumes = true;
      if (this.client === client) stub.receive(text);
    });
    socket.on('close', () => this.release(socket));
  }

  private release(socket: Socket): void {
    if (this.client?.socket !== socket) return;
    const { stub, resumes } = this.client;
    stub.close();
    this.client = undefined;
    socket.end();
    if (resumes) this.debug.resume();
    this.run.wake();
  }

  /** A crash does not end the run while GDB is attached. */
  private halted(halt: Halt): void {
    const { crash } = this.run.whole;
    if (this.client) this.client.stub.halted(halt);
    else if (halt.reason === 'end' && crash)
      this.run.end({ kind: 'crash', crash: explainCrash(crash) });
  }
}
