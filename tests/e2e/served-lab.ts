import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { CHECKOUT, scratchFolder } from '../support/scratch.ts';

/** The real `xv6lab serve`, with a home folder and settings of its own. */
export class ServedLab {
  readonly home = scratchFolder();
  /** Its `XV6LAB_HOME`. */
  readonly labHome = scratchFolder();
  /** Added to its environment at the next start. The system's language is English unless set here. */
  readonly env: Record<string, string | undefined> = { LC_ALL: 'en_US.UTF-8' };
  protected server: ChildProcess | undefined;

  /** The server's process id, once it has started. */
  get pid(): number | undefined {
    return this.server?.pid;
  }

  protected get environment() {
    const { home, labHome, env } = this;
    const folders = { XV6LAB_HOME: labHome, HOME: home, USERPROFILE: home };
    return { ...process.env, NODE_EXTRA_CA_CERTS: undefined, ...folders, ...env };
  }

  /** Resolves to the address that it prints. */
  async start(tree?: string): Promise<string> {
    const command = [path.join(CHECKOUT, 'dist', 'cli.js'), 'serve', ...(tree ? [tree] : [])];
    const server = spawn(process.execPath, command, { env: this.environment });
    this.server = server;
    let stderr = '';
    server.stderr.on('data', (data) => (stderr += data));
    for await (const line of createInterface(server.stdout)) return line;
    throw new Error(`The lab did not start: ${stderr}`);
  }

  /** Whether the test has ended the server. One that died by itself was not stopped. */
  get wasStopped(): boolean {
    return this.server?.killed ?? false;
  }

  async stop(): Promise<void> {
    const { server } = this;
    if (!server || server.exitCode !== null || server.signalCode !== null) return;
    server.kill();
    await once(server, 'exit');
  }
}
