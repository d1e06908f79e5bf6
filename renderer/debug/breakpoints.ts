/** Breakpoints are set on lines of the tree, and sent to the host as lines of the last build. */
import { create } from 'zustand';
import { LabState } from '../../electron/protocol/api.ts';
import { Breakpoint } from '../../electron/protocol/debug-data.ts';
import { MAX_BREAKPOINTS } from '../../electron/protocol/debug.ts';
import { beforeRunHooks } from '../build/run.ts';
import {
  afterRename,
  Latest,
  onEvent,
  request,
  showErrors,
  storedView,
  throttle,
} from '../core/index.ts';
import { mapLine } from '../editor/line-map.ts';
import type { OpenFile } from '../editor/open-file.ts';
import { renameListeners, useEditor } from '../editor/store.ts';
import { onBootChange, useMachine } from '../machine/store.ts';
import { messages } from './messages.ts';
import { builtText, treeText } from './source.ts';

export interface LineBreakpoint extends Breakpoint {
  /** Set in a read-only tab: it names a line of this boot's build, and is removed with the boot. */
  asBuilt: boolean;
}

/** The line as built, and the one where it stops. Null where the build lacks them. */
export interface ResolvedLine {
  builtLine: number | null;
  actualLine: number | null;
}

export const useBreakpoints = create<{
  list: LineBreakpoint[];
  /** Known only with a machine. */
  resolved: ReadonlyMap<LineBreakpoint, ResolvedLine>;
}>(() => ({ list: [], resolved: new Map() }));

const stored = storedView({ scope: 'workspace', key: 'breakpoints' }, 1, Breakpoint.array());
/** For each file, the text that its breakpoints' line numbers refer to. */
const texts = new Map<string, string>();
let persisting = false;
const sendings = new Latest();

/** When a breakpoint stops. */
export type BreakpointFilter = Pick<Breakpoint, 'process' | 'condition'>;

function plain({ file, line, process, condition }: Breakpoint): Breakpoint {
  return { file, line, process, ...(condition && { condition }) };
}

function inTree(): Breakpoint[] {
  const { list } = useBreakpoints.getState();
  return list.filter((each) => !each.asBuilt).map(plain);
}

async function lineAsBuilt({ file, line, asBuilt }: LineBreakpoint): Promise<number | null> {
  const [text, built] = [texts.get(file), await builtText(file)];
  if (asBuilt || text === undefined || built === null) return line;
  const mapped = mapLine(text, built, line);
  return mapped.intact ? mapped.line : null;
}

const send = throttle(async () => {
  const isLatest = sendings.begin();
  const { state, boot } = useMachine.getState();
  if (state === 'building') return sendForBuild();
  const { list } = useBreakpoints.getState();
  const lines = await Promise.all(list.map(lineAsBuilt));
  if (!isLatest()) return;
  const sent = list.flatMap((each, at) => (lines[at] ? [{ each, line: lines[at] }] : []));
  const breakpoints = sent.map(({ each, line }) => plain({ ...each, line }));
  const placed = await request('debug.setBreakpoints', { breakpoints });
  const resolved = list.map((each, at): [LineBreakpoint, ResolvedLine] => {
    const actualLine = placed[sent.findIndex((one) => one.each === each)]?.actualLine ?? null;
    return [each, { builtLine: lines[at] ?? null, actualLine }];
  });
  useBreakpoints.setState({ resolved: new Map(boot ? resolved : []) });
});

/** A new build has the tree's line numbers, and may hit a breakpoint as soon as it boots. */
async function sendForBuild(): Promise<void> {
  sendings.cancel();
  await request('debug.setBreakpoints', { breakpoints: inTree() });
}

function change(edit: (list: LineBreakpoint[]) => LineBreakpoint[]): void {
  const byLocation = new Map(
    edit(useBreakpoints.getState().list).map((each) => [
      `${each.asBuilt}:${each.line}:${each.file}`,
      each,
    ]),
  );
  const list = [...byLocation.values()].sort(
    (a, b) => a.file.localeCompare(b.file) || a.line - b.line,
  );
  useBreakpoints.setState({ list });
  if (persisting) stored.save(inTree());
  send();
}

/** The line of a tab on which a breakpoint shows, if it does. */
export function lineIn(file: OpenFile, breakpoint: LineBreakpoint): number | null {
  if (breakpoint.file !== file.path) return null;
  if (breakpoint.asBuilt === file.asBuilt) return breakpoint.line;
  return file.asBuilt
    ? (useBreakpoints.getState().resolved.get(breakpoint)?.builtLine ?? null)
    : null;
}

export function breakpointAt(file: OpenFile, line: number): LineBreakpoint | undefined {
  return useBreakpoints.getState().list.find((each) => lineIn(file, each) === line);
}

export function addBreakpoint(file: OpenFile, line: number, filter: BreakpointFilter): void {
  if (useBreakpoints.getState().list.length >= MAX_BREAKPOINTS)
    throw new Error(messages.tooManyBreakpoints(MAX_BREAKPOINTS));
  if (!file.asBuilt) texts.set(file.path, file.model.getValue());
  change((list) => [...list, { file: file.path, line, ...filter, asBuilt: file.asBuilt }]);
}

export function removeBreakpoint(removed: LineBreakpoint): void {
  change((list) => list.filter((each) => each !== removed));
}

export function setBreakpointFilter(which: LineBreakpoint, filter: BreakpointFilter): void {
  change((list) => list.map((each) => (each === which ? { ...each, ...filter } : each)));
}

function moveBreakpoints(from: string, to: string): void {
  const renamed = (path: string): string => afterRename(path, from, to);
  for (const [path, text] of [...texts]) texts.set(renamed(path), text);
  change((list) =>
    list.map((each) => (each.asBuilt ? each : { ...each, file: renamed(each.file) })),
  );
}

async function followText(path: string): Promise<void> {
  const follows = (each: LineBreakpoint): boolean => each.file === path && !each.asBuilt;
  if (!useBreakpoints.getState().list.some(follows)) return;
  const text = await treeText(path);
  const before = texts.get(path);
  if (text === null || text === before) return;
  texts.set(path, text);
  change((list) =>
    list.map((each) => {
      const line = follows(each) ? mapLine(before ?? text, text, each.line).line : each.line;
      return line === each.line ? each : { ...each, line };
    }),
  );
}

export async function loadBreakpoints({ workspace }: LabState): Promise<void> {
  persisting = false;
  texts.clear();
  const list = (workspace && (await stored.load())) || [];
  for (const file of new Set(list.map((each) => each.file))) {
    const text = await treeText(file);
    if (text !== null) texts.set(file, text);
  }
  change(() => list.map((each) => ({ ...each, asBuilt: false })));
  persisting = workspace !== null;
}

export function startBreakpoints(): void {
  renameListeners.add(moveBreakpoints);
  beforeRunHooks.add(sendForBuild);
  const followed = new WeakSet<OpenFile>();
  useEditor.subscribe(({ tabs }) => {
    for (const { file } of tabs.filter((tab) => !followed.has(tab.file))) {
      followed.add(file);
      file.model.onDidChangeContent(() => showErrors(followText(file.path)));
    }
  });
  onEvent('files.changed', ({ paths }) => paths.forEach((path) => showErrors(followText(path))));
  onBootChange(() => {
    const { list } = useBreakpoints.getState();
    if (list.some((each) => each.asBuilt)) change(() => list.filter((each) => !each.asBuilt));
  });
  useMachine.subscribe(({ state, boot }, before) => {
    if (boot?.id !== before.boot?.id || (before.state === 'building' && state !== 'building'))
      send();
  });
}
