import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'vitest';
import type { Finding } from '../../../../electron/protocol/checks.ts';
import type { LabClient } from '../../../../electron/protocol/client.ts';
import { CONSOLE_RESET, type DebugStatus, type Stop } from '../../../../electron/protocol/debug.ts';
import { applyFrameChanges, emptyFrameMap } from '../../../../electron/protocol/frame-changes.ts';
import type { MachineStatus } from '../../../../electron/protocol/machine.ts';
import { FRAME_ROLES, type MemoryUpdate } from '../../../../electron/protocol/memory.ts';
import type { Params } from '../../../../electron/protocol/api.ts';
import { PATIENTLY, startLab } from '../../../support/lab.ts';

/** The number of the first line of a file that has some text. */
export function lineOf(root: string, file: string, text: string) {
  const lines = readFileSync(path.join(root, file), 'utf8').split('\n');
  const index = lines.findIndex((line) => line.includes(text));
  if (index < 0) throw new Error(`${file} does not contain ${text}`);
  return index + 1;
}

/** What a window would be showing, kept from the protocol's events alone. */
export class DebuggedLab {
  screen = '';
  frames = emptyFrameMap(0);
  memory: MemoryUpdate | undefined;
  machine: MachineStatus | undefined;
  status: DebugStatus | undefined;
  readonly findings: Finding[] = [];
  readonly request: LabClient['request'];

  private constructor(client: LabClient) {
    this.request = client.request.bind(client);
    client.on('console.output', ({ data }) => {
      this.screen = (this.screen + Buffer.from(data).toString()).split(CONSOLE_RESET).at(-1)!;
      client.request('console.shown', { byteCount: data.length }).catch(() => undefined);
    });
    client.on('memory.update', (update) => {
      if (update.reset) this.frames = emptyFrameMap(update.frameCount);
      applyFrameChanges(this.frames, update.changes);
      this.memory = update;
    });
    client.on('machine.status', (status) => {
      if (status.boot?.id !== this.machine?.boot?.id) [this.screen, this.status] = ['', undefined];
      this.machine = status;
    });
    client.on('debug.status', (status) => (this.status = status));
    client.on('audit.finding', (finding) => this.findings.push(finding));
  }

  static async open(root?: string) {
    const lab = new DebuggedLab((await startLab()).client);
    await lab.request('lab.state', {});
    await lab.request('settings.update', { toolchain: 'embedded' });
    if (root) await lab.request('workspace.open', { path: root });
    await lab.request('memory.watch', { on: true });
    return lab;
  }

  static async boot(root: string) {
    const lab = await DebuggedLab.open(root);
    expect(await lab.request('machine.run', {})).toMatchObject({ ok: true });
    await lab.shows('$ ');
    return lab;
  }

  get stop(): Stop {
    return this.status!.stop!;
  }

  roleOf(frame: number) {
    return FRAME_ROLES[this.frames.roles[frame]];
  }

  shows(text: string) {
    return expect.poll(() => this.screen, PATIENTLY).toContain(text);
  }

  type(keys: string) {
    return this.request('console.input', { data: Buffer.from(keys) });
  }

  async stopped() {
    await expect.poll(() => this.status?.stop, PATIENTLY).toBeTruthy();
    return this.stop;
  }

  async resume() {
    await this.request('machine.resume', {});
    return this.stopped();
  }

  async step(kind: Params<'debug.step'>['kind'], more: Partial<Params<'debug.step'>> = {}) {
    const request = { hart: this.stop.scope.hart, kind, by: 'line', backwards: false } as const;
    return (await this.request('debug.step', { ...request, ...more })).stop!;
  }

  evaluate(expression: string, scope = this.stop.scope) {
    return this.request('debug.evaluate', { scope, expression });
  }

  async functions() {
    const stack = await this.request('debug.stack', { hart: this.stop.scope.hart });
    return stack.map((frame) => frame.function);
  }
}
