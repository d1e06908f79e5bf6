import { realpath } from 'node:fs/promises';
import type { MakeVariables } from '../protocol/build.ts';
import type { Channel } from '../protocol/channel.ts';
import type { CheckReport } from '../protocol/checks.ts';
import { LabError } from '../protocol/errors.ts';
import type { LabState, Params } from '../protocol/api.ts';
import type { Settings } from '../protocol/settings.ts';
import type { Workspace } from '../protocol/workspace.ts';
import type { CheckRequest } from './checks/check-tree.ts';
import { CheckService } from './checks/service.ts';
import { hintFor } from './explain/findings.ts';
import { Connection, type Emit, type Handlers } from './platform/connection.ts';
import { courseOf } from './course/course.ts';
import { chooseBase, startCourse } from './course/follow-course.ts';
import { debugHandlers } from './debug/debug-handlers.ts';
import { type Desktop, pickerHandlers } from './desktop.ts';
import { runDoctor } from './doctor/doctor.ts';
import { Exam } from './exam/exam.ts';
import { examHandlers } from './exam/handlers.ts';
import { readPolicy } from './course/policy.ts';
import { restrictedForExam } from './exam/restrictions.ts';
import { messages as examMessages } from './exam/messages.ts';
import { GradingService } from './grading/service.ts';
import { verifyHandIn } from './grading/verify-hand-in.ts';
import { HandInService } from './hand-in/service.ts';
import { handoutHandlers } from './handout/handlers.ts';
import { historyHandlers } from './history/handlers.ts';
import { cleanUpWorkspace } from './history/clean-up.ts';
import { courseHandlers } from './phases/handlers.ts';
import { openInCourse } from './phases/open-in-course.ts';
import { recordHandIn, recordResults } from './phases/progress.ts';
import { setLanguage } from './platform/language.ts';
import { Session } from './machine/session.ts';
import { Preferences } from './platform/preferences.ts';
import { replacementsSettled } from './platform/replace-file.ts';
import { symbolHandlers } from './symbols/handlers.ts';
import { listingHandlers } from './toolchain/listings/handlers.ts';
import { makeVariablesOf } from './toolchain/tree-variables.ts';
import { VERSION } from './platform/version.ts';
import { messages } from './platform/messages.ts';
import { fileHandlers } from './workspace/file-handlers.ts';
import { suggestedFolder, typedPath } from './workspace/folders.ts';
import { type OpenedTree, typedBase } from './workspace/open-tree.ts';
import { type OpenWorkspace, openWorkspace } from './workspace/open-workspace.ts';
import type { TreeFiles } from './workspace/tree-files.ts';

export type { Desktop };

/** The lab's services behind the protocol. One window is connected at a time: the newest. */
export class Lab {
  private connection: Connection | undefined;
  private workspace: OpenWorkspace | undefined;
  private exam: Exam | undefined;

  readonly emit: Emit = (name, data) => this.connection?.emit(name, data);
  private readonly session = new Session(this.emit);
  private readonly checks = new CheckService(this.emit);
  private readonly grading = new GradingService(this.emit);
  private readonly handIn = new HandInService({
    files: () => this.files,
    exam: () => this.exam,
    verify: verifyHandIn,
    recordProgress: async (root, { id }, results) =>
      this.exam ? undefined : results ? recordResults(root, id, results) : recordHandIn(root, id),
    emit: this.emit,
  });

  private constructor(
    private readonly preferences: Preferences,
    private readonly desktop: Desktop | undefined,
  ) {}

  static async start(desktop?: Desktop): Promise<Lab> {
    const preferences = await Preferences.load();
    setLanguage(preferences.settings.language);
    const lab = new Lab(preferences, desktop);
    const policy = await readPolicy();
    if (policy?.exam) {
      lab.exam = new Exam(policy.exam, policy.rehearsal, {
        // Opened directly: without its Makefile, `openForEditing` would not see it as a whole tree.
        open: async (root) => lab.enter({ root: await realpath(root), notes: [] }),
        close: () => lab.closeWorkspace(),
        clear: async () => {
          await preferences.updateSettings({ harts: null });
          await preferences.saveView(null, 'layout', '');
        },
        announce: (status) => lab.emit('exam.status', status),
      });
      await lab.exam.resume();
    }
    return lab;
  }

  get inExam(): boolean {
    return this.exam !== undefined;
  }

  connect(channel: Channel): void {
    this.emit('superseded', {});
    this.connection?.close();
    this.session.detachWindow();
    const handlers = this.handlers();
    const allowed = this.exam ? restrictedForExam(handlers, this.exam) : handlers;
    const connection = new Connection(channel, allowed, () => {
      if (this.connection !== connection) return;
      this.connection = undefined;
      this.session.detachWindow();
    });
    this.connection = connection;
  }

  async open(source: string, base?: string): Promise<Workspace> {
    if (this.exam) throw new LabError('invalid', examMessages.notInExam);
    return this.enter(await openInCourse(source, base));
  }

  private async enter(tree: OpenedTree): Promise<Workspace> {
    await cleanUpWorkspace(tree.root);
    const workspace = await openWorkspace(tree, this.emit);
    await this.replaceWorkspace(workspace);
    await this.preferences.remember(workspace.summary.root);
    return workspace.summary;
  }

  /** Ends the machine, and waits for pending saves. */
  closeWorkspace(): Promise<void> {
    return this.replaceWorkspace(undefined);
  }

  /** Call this just before the process exits. */
  async close(): Promise<void> {
    await this.exam?.stop();
    await Promise.all([this.closeWorkspace(), this.grading.stop()]);
    await replacementsSettled();
  }

  private async replaceWorkspace(next: OpenWorkspace | undefined): Promise<void> {
    const previous = this.workspace;
    this.workspace = next;
    this.checks.forget();
    this.handIn.forget();
    await Promise.all([this.session.discard(), previous?.close()]);
  }

  private get files(): TreeFiles {
    if (!this.workspace) throw new LabError('invalid', messages.noFolder);
    return this.workspace.files;
  }

  /** Another toolchain would run a student's Makefile as a program, which can read any folder. */
  private get toolchain(): Settings['toolchain'] {
    return this.exam ? 'embedded' : this.preferences.settings.toolchain;
  }

  private get makeVariables(): MakeVariables {
    return makeVariablesOf(this.preferences, this.files.root);
  }

  private state(): LabState {
    return {
      version: VERSION,
      nativeDialogs: this.desktop?.pick !== undefined,
      settings: this.preferences.settings,
      recent: this.exam ? [] : this.preferences.recent,
      suggestedFolder: suggestedFolder(),
      workspace: this.workspace?.summary ?? null,
      exam: this.exam?.status ?? null,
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
    let request: CheckRequest | undefined;
    const report = await this.checks.run(async () => {
      const { files, toolchain } = this;
      const course = await courseOf(files.root);
      const root = await files.settledRoot();
      return (request = { ...options, root, course, toolchain, make: this.makeVariables });
    });
    if (report && request && !this.exam)
      await recordResults(request.root, request.course.id, report.checks);
    return report;
  }

  private handlers(): Handlers {
    const { preferences, session, checks } = this;
    const viewRoot = (scope: string): string | null => (scope === 'app' ? null : this.files.root);
    return {
      'lab.state': () => this.state(),
      'lab.doctor': () => runDoctor(),
      'settings.update': (changes) => this.updateSettings(changes),
      'view.load': ({ scope, key }) => preferences.loadView(viewRoot(scope), key),
      'view.save': ({ scope, key, value }) => preferences.saveView(viewRoot(scope), key, value),

      ...pickerHandlers(this.desktop),
      'workspace.create': async ({ path, course, assignment }) =>
        this.open(
          await startCourse(typedPath(path), { course: course && typedPath(course), assignment }),
        ),
      'workspace.open': ({ path, base }) => this.open(typedPath(path), base && typedBase(base)),
      'workspace.close': () => this.closeWorkspace(),
      'workspace.forget': ({ root }) => preferences.forget(root),
      ...courseHandlers({
        files: () => this.files,
        reopen: (tree) => this.enter(tree),
        forgetChecks: () => checks.forget(),
      }),
      'workspace.setBase': ({ base }) => chooseBase(this.files.root, typedBase(base)),
      ...fileHandlers(() => this.files),

      'machine.run': async ({ withoutPrograms }) => {
        const { files, toolchain } = this;
        return session.run(
          { root: await files.settledRoot(), toolchain, make: this.makeVariables, withoutPrograms },
          preferences.settings,
        );
      },
      ...listingHandlers(() => session.machine().build),
      'machine.stop': () => session.stop(),
      'machine.pause': () => session.pause(),
      'machine.resume': () => session.resume(),
      'machine.reset': () => session.reset(preferences.settings),

      'console.input': ({ data }) => session.input(data),
      'console.shown': ({ byteCount }) => session.shown(byteCount),
      'memory.watch': ({ on }) => session.watchMemory(on),
      'memory.frame': ({ frame }) => session.guest?.callOrNull('describeFrame', frame) ?? null,
      'memory.process': ({ pid }) => session.guest?.callOrNull('describeProcess', pid) ?? null,

      'checks.list': async () => checks.list(await courseOf(this.workspace?.files.root)),
      'checks.run': (options) => this.runChecks(options),
      'checks.results': ({ afterRun }) => checks.scoreboard.read(afterRun),
      'checks.cancel': () => checks.cancel(),
      'checks.debug': ({ id }) => checks.debug(session, id),
      'audit.hint': ({ kind, level }) => hintFor(kind, level),
      'audit.state': () => session.guest?.callOrNull('auditState') ?? null,
      'audit.counters': () => session.guest?.callOrNull('counterMap') ?? null,

      ...debugHandlers(session),
      ...handoutHandlers(
        () => this.files,
        () => courseOf(this.workspace?.files.root),
        () => this.exam?.policy.answers ?? true,
      ),
      ...historyHandlers(() => this.files),
      ...this.handIn.handlers(),
      ...this.grading.handlers(),
      ...examHandlers(this.exam),
      ...symbolHandlers(
        () => this.files,
        () => this.exam?.policy.hints,
        () => this.makeVariables,
      ),
    };
  }
}
