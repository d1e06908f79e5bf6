import type { RunOptions } from '../../../emulator/debug/recipe.ts';
import type { Crash } from '../../../emulator/kernel/crashes.ts';
import type { BuildReport } from '../../protocol/build.ts';
import type { DebugState, DebugStatus } from '../../protocol/debug.ts';
import { LabError, messageOf } from '../../protocol/errors.ts';
import type { MachineStatus } from '../../protocol/machine.ts';
import type { Settings } from '../../protocol/settings.ts';
import type { Emit } from '../platform/connection.ts';
import { DebugSettings } from './debug-settings.ts';
import { buildForDebugging, filesToDebug } from './debugger/debug-build.ts';
import { reportOf } from '../toolchain/build-tree.ts';
import type { BuildRequest, BuildResult } from '../toolchain/core/types.ts';
import { DEFAULT_RAM_BYTES } from './boot.ts';
import { type BuildFiles, readBuild, readCode } from './build-files.ts';
import { explainCrash } from '../explain/crashes.ts';
import type { GuestEvent, GuestImage, Replay } from './guest.ts';
import { type GuestHandle, MachineThread } from './machine-thread.ts';
import { messages } from './messages.ts';
import { TraceThread } from './trace-thread.ts';
import { readTreeFacts } from './tree-facts.ts';

const BACKLOG_BYTES = 64 * 1024;

type RawStatus = Omit<MachineStatus, 'crash'> & { readonly crash: Crash | null };
const NO_MACHINE: RawStatus = { state: 'stopped', boot: null, crash: null };

type Choices = Pick<Settings, 'harts' | 'sanitize'>;

/** What a machine is booted from. */
interface Plan {
  readonly build: BuildFiles;
  readonly options: RunOptions;
  readonly origin: DebugState['origin'];
}

interface Boot extends Plan {
  readonly guest: GuestHandle;
  readonly image: GuestImage;
}

/** What Run, Stop, Pause and Reboot do: the window's build, and the machine booted from it. */
export class Session {
  readonly settings: DebugSettings;

  private current = NO_MACHINE;
  private built: BuildResult | null = null;
  private worker: MachineThread | undefined;
  private booted: Boot | undefined;
  private tracing: TraceThread | undefined;
  /** The guest whose replay has not yet reached the moment to show. */
  private opening: GuestHandle | undefined;
  private building: AbortController | undefined;
  /** After Run or Stop, the guest's own state is not shown until the user moves it again. */
  private hidesGuestState = false;
  private boots = 0;
  private backlog: Uint8Array = new Uint8Array();
  private windowAttached = false;
  private watchingMemory = false;

  constructor(private readonly emit: Emit) {
    this.settings = new DebugSettings(emit);
  }

  get status(): MachineStatus {
    const { crash } = this.current;
    return { ...this.current, crash: crash && explainCrash(crash) };
  }

  get lastBuild(): BuildReport | null {
    return this.built && reportOf(this.built);
  }

  get guest(): GuestHandle | undefined {
    return this.booted?.guest;
  }

  /** The machine last booted, and its build with the disk as it was then. */
  machine(): Pick<Boot, 'guest' | 'build' | 'image'> {
    if (!this.booted) throw new LabError('invalid', messages.notBooted);
    return this.booted;
  }

  /** It starts when it is first asked for, and ends with the machine. */
  trace(): TraceThread {
    const { guest, build, image } = this.machine();
    const { kernel, disk, sources } = build;
    return (this.tracing ??= new TraceThread(guest, {
      kernel,
      disk,
      sources,
      options: image.options,
    }));
  }

  /** Resolves to null when the build is cancelled. */
  async run(request: BuildRequest, choices: Choices): Promise<BuildReport | null> {
    this.halt('building');
    const { signal } = (this.building = new AbortController());
    this.ensureWorker(DEFAULT_RAM_BYTES);
    try {
      const sources = await readCode(request.root);
      const built = await buildForDebugging(
        {
          ...request,
          signal,
          onProgress: (progress) => signal.aborted || this.emit('build.progress', progress),
        },
        await filesToDebug(request.root, sources, this.settings.triggers.breakpoints),
      );
      const { products } = built;
      const asked = [...Object.keys(products?.programs ?? {}), ...(request.withoutPrograms ?? [])];
      const facts = await readTreeFacts(request.root, sources, asked);
      const build = products && { ...(await readBuild(products, sources)), facts };
      signal.throwIfAborted();
      this.built = built;
      if (build)
        this.boot({ build, options: { ...products.board, seed: 0 }, origin: null }, choices);
      else this.halt('stopped');
      return reportOf(built);
    } catch (error) {
      if (signal.aborted) return null;
      this.halt('stopped');
      throw error;
    }
  }

  /** Boots a run that has already happened, and resolves once it has reached the moment to show. */
  async replay(
    build: BuildFiles,
    replay: Replay,
    origin: NonNullable<Plan['origin']>,
  ): Promise<DebugStatus> {
    this.building?.abort();
    const { guest } = this.boot(
      { build, options: replay.recipe.options, origin },
      { harts: null, sanitize: replay.sanitize ?? false },
      replay,
    );
    const { at, hart, reason } = replay;
    this.opening = guest;
    try {
      return await guest.call('replay', { at, hart, reason });
    } catch (error) {
      if (this.guest !== guest) throw error;
      await this.forgetMachine();
      throw new LabError('invalid', messages.cannotReplay(origin.title, messageOf(error)));
    } finally {
      if (this.opening === guest) this.opening = undefined;
    }
  }

  stop(): void {
    this.halt('stopped');
  }

  async pause(): Promise<void> {
    await this.guest?.callOrNull('pause');
  }

  async resume(): Promise<void> {
    if (this.current.state === 'paused') await this.guest?.callOrNull('resume');
  }

  /** A stopped machine shows its own state again once the debugger moves it. */
  prepareToMove(): void {
    if (this.current.state === 'building') throw new LabError('conflict', messages.building);
    this.hidesGuestState = false;
  }

  async reset(choices: Choices): Promise<void> {
    const { booted } = this;
    if (!booted || this.current.state === 'building') return;
    // The old guest must be gone before the new one reads their disk.
    await booted.guest.callOrNull('end');
    booted.guest.end();
    if (this.booted !== booted || this.building?.signal.aborted === false) return;
    this.boot(
      { ...booted, build: { ...booted.build, disk: Uint8Array.from(booted.image.disk) } },
      choices,
    );
  }

  /** Forgets the build, the machine and the breakpoints. */
  async discard(): Promise<void> {
    this.building?.abort();
    this.built = null;
    this.settings.change({ breakpoints: [] });
    await this.forgetMachine();
  }

  input(data: Uint8Array): void {
    const { state } = this.current;
    if (state === 'running' || state === 'paused') this.guest?.notify('input', data);
  }

  shown(byteCount: number): void {
    this.guest?.notify('shown', byteCount);
  }

  watchMemory(on: boolean): void {
    this.watchingMemory = on;
    this.guest?.notify('watchMemory', on);
  }

  /** Starts sending output to the window, and returns what came before. */
  attachWindow(): Uint8Array {
    this.windowAttached = true;
    return this.backlog;
  }

  detachWindow(): void {
    this.windowAttached = false;
    this.shown(Infinity);
    this.watchMemory(false);
  }

  private setStatus(changes: Partial<RawStatus>): void {
    this.current = { ...this.current, ...changes };
    this.emit('machine.status', this.status);
  }

  /** Cancels a build and pauses the machine. It can be inspected until the next boot. */
  private halt(state: 'building' | 'stopped'): void {
    this.building?.abort();
    this.hidesGuestState = true;
    this.guest?.notify('pause');
    this.setStatus({ state });
  }

  private async forgetMachine(): Promise<void> {
    const { worker } = this;
    this.guest?.end();
    this.booted = this.worker = undefined;
    this.backlog = new Uint8Array();
    this.setStatus(NO_MACHINE);
    this.settings.machineChanged(null);
    await Promise.all([worker?.end(), this.endTracing()]);
  }

  private async endTracing(): Promise<void> {
    const { tracing } = this;
    this.tracing = undefined;
    await tracing?.end();
  }

  private ensureWorker(ramBytes: number): MachineThread {
    if (!this.worker || this.worker.closedBy) this.worker = new MachineThread(ramBytes);
    return this.worker;
  }

  private boot(plan: Plan, { harts, sanitize }: Choices, replay?: Replay): Boot {
    this.guest?.end();
    void this.endTracing();
    const { kernel, programs, sources, disk: pristine } = plan.build;
    const date = replay ? plan.options.date : Date.now();
    const options = { ...plan.options, harts: harts ?? plan.options.harts, date };
    const disk = new Uint8Array(new SharedArrayBuffer(pristine.length));
    disk.set(pristine);
    const audit = { ...plan.build.facts, sanitize };
    const { triggers } = this.settings;
    const image = { kernel, disk, programs, sources, options, replay, audit, triggers };
    const guest = this.ensureWorker(options.ramBytes).boot(
      image,
      { onEvent: (event) => this.handle(event, image) },
      ({ message }) => {
        // While a replay is being opened, it is the request that fails.
        if (this.opening === guest) return;
        this.emit('machine.failed', { message });
        if (this.current.state !== 'building') this.setStatus({ state: 'stopped' });
      },
    );
    this.booted = { ...plan, guest, image };
    this.building = undefined;
    this.hidesGuestState = false;
    this.backlog = new Uint8Array();
    this.watchMemory(this.watchingMemory);
    const boot = { id: ++this.boots, harts: options.harts, ramBytes: options.ramBytes };
    this.setStatus({ state: 'running', boot, crash: null });
    this.settings.machineChanged(plan.origin);
    return this.booted;
  }

  private handle(event: GuestEvent, image: GuestImage): void {
    switch (event.kind) {
      case 'output':
        this.backlog = Buffer.concat([this.backlog, event.data]).subarray(-BACKLOG_BYTES);
        if (this.windowAttached) this.emit('console.output', { data: event.data });
        else this.shown(event.data.length);
        break;
      case 'memory':
        if (this.watchingMemory) this.emit('memory.update', event.update);
        break;
      case 'finding':
        this.emit('audit.finding', event.finding);
        break;
      case 'discovery':
        this.emit('audit.discovery', event.discovery);
        break;
      case 'placed':
        this.settings.placed(image.triggers, event.lines);
        break;
      case 'status': {
        const { state, crash, status } = event;
        if (!this.hidesGuestState && state !== this.current.state) this.setStatus({ state, crash });
        this.emit('debug.status', status);
        break;
      }
    }
  }
}
