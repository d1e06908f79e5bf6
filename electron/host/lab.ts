import type { Channel } from '../protocol/channel.ts';
import type { CheckId, CheckReport } from '../protocol/checks.ts';
import { LabError } from '../protocol/errors.ts';
import type { LabState, Params } from '../protocol/messages.ts';
import type { Settings } from '../protocol/settings.ts';
import type { Workspace } from '../protocol/workspace.ts';
import { CheckService } from './checks/service.ts';
import { hintFor } from './checks/words/describe.ts';
import { Connection, type Emit, type Handlers } from './connection.ts';
import { courseOf } from './course/course.ts';
import { debugHandlers } from './debug/debug-handlers.ts';
import { openCheck } from './debug/open-check.ts';
import { examineComputer } from './doctor/doctor.ts';
import { GradingService } from './grading/service.ts';
import { handoutHandlers } from './handout/handlers.ts';
import { historyHandlers } from './history/handlers.ts';
import { setLanguage } from './language.ts';
import { readCode } from './machine/build-files.ts';
import { Session } from './machine/session.ts';
import { Preferences } from './preferences.ts';
import { replacementsSettled } from './replace-file.ts';
import { SymbolIndex } from './symbols/symbol-index.ts';
import { VERSION } from './version.ts';
import { listFolder, suggestedFolder, typedPath } from './workspace/folders.ts';
import { openForEditing, STARTER } from './workspace/open-tree.ts';
import { type OpenWorkspace, openWorkspace } from './workspace/open-workspace.ts';
import { searchFiles } from './workspace/search.ts';
import { listSources } from './workspace/sources.ts';
import { createTree } from './workspace/templates.ts';
import type { TreeFiles } from './workspace/tree-files.ts';

/** What only the desktop app can do. */
export interface Desktop {
  pick(request: Params<'dialog.pick'>): Promise<string | null>;
  languageChanged(): void;
}

/** The lab's services behind the protocol. One window is connected at a time: the newest. */
export class Lab {
  private readonly preferences: Preferences;
  private readonly desktop: Desktop | undefined;
  private connection: Connection | undefined;
  private workspace: OpenWorkspace | undefined;

  readonly emit: Emit = (name, data) => this.connection?.emit(name, data);
  private readonly session = new Session(this.emit);
  private readonly symbols = new SymbolIndex();
  private readonly checks = new CheckService({
    onProgress: (progress) => this.emit('checks.progress', progress),
    onResult: (result) => this.emit('checks.result', result),
  });
  private readonly grading = new GradingService(this.emit);
  /** The sources as each check last saw them, since its failure may be opened after an edit. */
  private readonly checkedSources = new Map<CheckId, ReadonlyMap<string, string>>();

  private constructor(preferences: Preferences, desktop: Desktop | undefined) {
    this.preferences = preferences;
    this.desktop = desktop;
  }

  static async start(desktop?: Desktop): Promise<Lab> {
    const preferences = await Preferences.load();
    setLanguage(preferences.settings.language);
    return new Lab(preferences, desktop);
  }

  connect(channel: Channel): void {
    this.emit('superseded', {});
    this.connection?.close();
    this.session.detachWindow();
    const connection = new Connection(channel, this.handlers(), () => {
      if (this.connection !== connection) return;
      this.connection = undefined;
      this.session.detachWindow();
    });
    this.connection = connection;
  }

  async open(source: string, base?: string): Promise<Workspace> {
    const workspace = await openWorkspace(await openForEditing(source, base), this.emit);
    await this.replaceWorkspace(workspace);
    await this.preferences.remember(workspace.summary.root);
    return workspace.summary;
  }

  /** Ends the machine, and waits for saves that are under way. */
  closeWorkspace(): Promise<void> {
    return this.replaceWorkspace(undefined);
  }

  /** For the last moment of a process. */
  async close(): Promise<void> {
    await Promise.all([this.closeWorkspace(), this.grading.stop()]);
    await replacementsSettled();
  }

  private async replaceWorkspace(next: OpenWorkspace | undefined): Promise<void> {
    const previous = this.workspace;
    this.workspace = next;
    this.checks.forget();
    this.checkedSources.clear();
    await Promise.all([this.session.discard(), previous?.close()]);
  }

  private get files(): TreeFiles {
    if (!this.workspace) throw new LabError('invalid', 'No folder is open.');
    return this.workspace.files;
  }

  private state(): LabState {
    return {
      version: VERSION,
      nativeDialogs: this.desktop !== undefined,
      settings: this.preferences.settings,
      recent: this.preferences.recent,
      suggestedFolder: suggestedFolder(),
      workspace: this.workspace?.summary ?? null,
      machine: this.session.status,
      build: this.session.lastBuild,
      consoleBacklog: this.session.attachWindow(),
    };
  }

  private async updateSettings(changes: Partial<Settings>): Promise<Settings> {
    const settings = await this.preferences.updateSettings(changes);
    if (changes.language) {
      setLanguage(settings.language);
      this.desktop?.languageChanged();
    }
    return settings;
  }

  private async runChecks(options: Params<'checks.run'>): Promise<CheckReport | null> {
    const { files } = this;
    const { toolchain } = this.preferences.settings;
    const course = await courseOf(files.root);
    await files.settled();
    const [report, sources] = await Promise.all([
      this.checks.run(files.root, { ...options, course, toolchain }),
      readCode(files.root),
    ]);
    for (const { id } of report?.checks ?? []) this.checkedSources.set(id, sources);
    return report;
  }

  private handlers(): Handlers {
    const { preferences, session, checks } = this;
    const viewRoot = (scope: string): string | null => (scope === 'app' ? null : this.files.root);
    return {
      'lab.state': () => this.state(),
      'lab.doctor': () => examineComputer(),
      'settings.update': (changes) => this.updateSettings(changes),
      'view.load': ({ scope, key }) => preferences.loadView(viewRoot(scope), key),
      'view.save': ({ scope, key, value }) => preferences.saveView(viewRoot(scope), key, value),

      'dialog.pick': (request) => {
        if (!this.desktop) throw new LabError('unavailable', 'A browser has no native dialogs.');
        return this.desktop.pick(request);
      },
      'folders.list': ({ path }) => listFolder(typedPath(path ?? '~')),

      'workspace.create': async ({ path }) =>
        this.open(await createTree(typedPath(path), 'starter')),
      'workspace.open': ({ path, base }) =>
        this.open(typedPath(path), base === undefined || base === STARTER ? base : typedPath(base)),
      'workspace.close': () => this.closeWorkspace(),
      'workspace.forget': ({ root }) => preferences.forget(root),

      'files.list': () => listSources(this.files.root),
      'files.read': ({ path }) => this.files.read(path),
      'files.write': ({ path, text, revision }) => this.files.write(path, text, revision),
      'files.create': ({ path, kind }) => this.files.create(path, kind),
      'files.rename': ({ from, to }) => this.files.rename(from, to),
      'files.delete': async ({ path }) => ({ ticket: await this.files.delete(path) }),
      'files.restore': ({ ticket }) => this.files.restore(ticket),
      'files.search': (query) => searchFiles(this.files, query),

      'machine.run': async ({ withoutPrograms }) => {
        const { files } = this;
        const { toolchain, harts } = preferences.settings;
        await files.settled();
        return session.run({ root: files.root, toolchain, withoutPrograms }, harts);
      },
      'machine.stop': () => session.stop(),
      'machine.pause': () => session.pause(),
      'machine.resume': () => session.resume(),
      'machine.reset': () => session.reset(preferences.settings.harts),

      'console.input': ({ data }) => session.input(data),
      'console.shown': ({ byteCount }) => session.shown(byteCount),
      'memory.watch': ({ on }) => session.watchMemory(on),
      'memory.frame': ({ frame }) => session.thread?.ask('describeFrame', frame) ?? null,
      'memory.process': ({ pid }) => session.thread?.ask('describeProcess', pid) ?? null,

      'checks.list': async () => checks.list(await courseOf(this.workspace?.files.root)),
      'checks.run': (options) => this.runChecks(options),
      'checks.cancel': () => checks.cancel(),
      'checks.debug': ({ id }) =>
        openCheck(session, checks.replayOf(id), this.checkedSources.get(id) ?? new Map()),
      'audit.hint': ({ kind, level }) => hintFor(kind, level),
      'audit.state': () => session.thread?.ask('auditState', undefined) ?? null,
      'audit.counters': () => session.thread?.ask('counterMap', undefined) ?? null,

      ...debugHandlers(session),
      ...handoutHandlers(
        () => this.files,
        () => courseOf(this.workspace?.files.root),
      ),
      ...historyHandlers(() => this.files, this.emit),
      ...this.grading.handlers(),
      'symbols.definition': (query) => this.symbols.definition(this.files, query),
      'symbols.references': (query) => this.symbols.references(this.files, query),
    };
  }
}
