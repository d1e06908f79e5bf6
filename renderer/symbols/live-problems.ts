/** Checks a file as it is typed, and offers the quick fixes for what is found. */
import type { Problem, TextEdit } from '../../electron/protocol/symbols.ts';
import { z } from '../../electron/protocol/schema.ts';
import { useBuild } from '../build/store.ts';
import { keptOverReload, Latest, onEvent, request, showErrors, throttle } from '../core/index.ts';
import { applyEdits } from '../editor/apply-edits.ts';
import { monaco } from '../editor/monaco.ts';
import type { OpenFile } from '../editor/open-file.ts';
import { listProblems, locationOf, setCheck, useProblems } from '../editor/problems.ts';
import { openFiles, useEditor } from '../editor/store.ts';
import { useMachine } from '../machine/store.ts';
import { markerFor } from './markers.ts';
import { fileOf, fileQuery } from './queries.ts';

/** A pause in typing, short enough to leave most of half a second to Clang. */
const PAUSE_MS = 200;
const CHECKED_FILE = /\.([ch]|pl)$/;
const APPLY_FIX = 'lab.applyFix';

/** Counts the changes to the tree's code, in the editor or on the disk. */
let version = 0;
let builtVersion = 0;
let timer: ReturnType<typeof setTimeout> | undefined;
const checks = new WeakMap<OpenFile, { version: number; path: string; done: Promise<void> }>();

/** Resolves once the file's problems are those of the present text, unless that changes again. */
function check(file: OpenFile): Promise<void> {
  const { path } = file;
  if (file.asBuilt || file.model.isDisposed() || !CHECKED_FILE.test(path)) return Promise.resolve();
  const [known, mine] = [checks.get(file), version];
  if (known?.version === mine && known.path === path) return known.done;
  const done = request('symbols.problems', fileQuery(file))
    // Saving reports a file that is too large, or a lost connection.
    .catch(() => ({ problems: [], compiled: false }))
    .then((result) => {
      if (version === mine && openFiles().includes(file))
        setCheck(path, result, mine !== builtVersion);
    });
  checks.set(file, { version: mine, path, done });
  return done;
}

/** The file being shown, and then those whose problems the change may have fixed. */
const checkTabs = throttle(async () => {
  const [{ active }, mine] = [useEditor.getState(), version];
  if (active) await check(active);
  for (const file of openFiles()) {
    const { built, live } = useProblems.getState();
    const hasProblems =
      live.get(file.path)?.problems.length || built.some((each) => each.file === file.path);
    if (hasProblems && version === mine) await check(file);
  }
});

function codeChanged(): void {
  version++;
  clearTimeout(timer);
  timer = setTimeout(checkTabs, PAUSE_MS);
}

function followTabs(): void {
  const followed = new WeakSet<OpenFile>();
  useEditor.subscribe(({ tabs, active }, before) => {
    for (const { file } of tabs.filter((tab) => !followed.has(tab.file))) {
      followed.add(file);
      file.model.onDidChangeContent(codeChanged);
    }
    const { live } = useProblems.getState();
    const open = [...live].filter(([path]) =>
      tabs.some((tab) => tab.path === path && !tab.file.asBuilt),
    );
    if (open.length < live.size) useProblems.setState({ live: new Map(open) });
    if (active !== before.active) checkTabs();
  });
  onEvent('files.changed', ({ paths, listChanged }) => {
    if (listChanged || paths.some((path) => !openFiles().some((file) => file.path === path)))
      codeChanged();
  });
}

function followBuilds(): void {
  const reports = new Latest();
  // The host keeps the build's report, but only the page knows what has been fixed since.
  const keptOverLoad = keptOverReload(
    'problems',
    z.object({ unfixed: z.array(z.string()), hasChanged: z.boolean() }),
    () =>
      useMachine.getState().state === 'building'
        ? undefined
        : {
            unfixed: useProblems.getState().built.map(locationOf),
            hasChanged: version !== builtVersion,
          },
  );
  useBuild.subscribe(({ report }, before) => {
    if (report === before.report) return;
    const isLatest = reports.begin();
    const diagnostics = report?.diagnostics ?? [];
    const kept = keptOverLoad();
    builtVersion = kept?.hasChanged ? -1 : version;
    const show = (built: Problem[]): void =>
      useProblems.setState({
        built: built.filter((each) => kept?.unfixed.includes(locationOf(each)) ?? true),
      });
    show(diagnostics);
    if (diagnostics.length === 0) return;
    // Without an answer, the compiler's own words stay.
    void request('symbols.explain', { diagnostics }).then(
      (built) => isLatest() && show(built),
      () => undefined,
    );
  });
}

const quickFixes: monaco.languages.CodeActionProvider = {
  async provideCodeActions(model, range, { markers, trigger }) {
    const file = fileOf(model);
    const isAsked = trigger === monaco.languages.CodeActionTriggerType.Invoke;
    // The light bulb is looked for at every key, and again whenever the markers change.
    if (file && isAsked) await check(file);
    const isCurrent =
      file && checks.get(file)?.version === version && (isAsked || markers.length > 0);
    const isHere = ({ file: path, line }: Problem): boolean =>
      path === file?.path &&
      line !== null &&
      line >= range.startLineNumber &&
      line <= range.endLineNumber;
    const problems = isCurrent ? listProblems(useProblems.getState()).filter(isHere) : [];
    const fixes = problems.flatMap((problem) =>
      (problem.fixes ?? []).map((fix) => ({ ...fix, problem })),
    );
    const actions = [...new Map(fixes.map((fix) => [fix.title, fix])).values()].map(
      ({ title, edits, problem }) => ({
        title,
        kind: 'quickfix',
        diagnostics: [markerFor(model, problem)],
        command: { id: APPLY_FIX, title, arguments: [edits] },
      }),
    );
    return { actions, dispose: () => undefined };
  },
};

export function startLiveProblems(): void {
  followTabs();
  followBuilds();
  monaco.editor.registerCommand(APPLY_FIX, (_, edits: TextEdit[]) => showErrors(applyEdits(edits)));
  monaco.languages.registerCodeActionProvider(['c', 'perl'], quickFixes, {
    providedCodeActionKinds: ['quickfix'],
  });
}
