/** Decides which files of a tree are handed in. */
import { REPORT_EXTENSIONS } from '../../protocol/hand-in.ts';
import type { FileChange } from '../../protocol/workspace.ts';
import type { Course } from '../course/course.ts';
import { readPhaseRecord, readSnapshot } from '../course/phase-record.ts';
import { baseOfTree } from '../course/tree-base.ts';
import { changesBetween } from '../workspace/changes.ts';
import { type FileSet, readSources } from '../workspace/sources.ts';
import { decodeText } from '../platform/text-encoding.ts';
import { messages } from './messages.ts';

export interface Contents {
  readonly base: FileSet;
  readonly tree: FileSet;
  /** The changed and added files. */
  readonly files: FileChange[];
  /** The tree's own reports, by their paths. */
  readonly reports: FileSet;
  readonly warnings: string[];
}

const REPORT = new RegExp(String.raw`^report\.(${REPORT_EXTENSIONS.join('|')})$`, 'i');
/** Files that the editor shows, but that are not handed in: settings, logs, archives and backups. */
const LEFT_OUT =
  /^(\.vscode\/.*|\.gdbinit|\.clangd|compile_commands\.json|tags|xv6\.out.*|packets\.pcap)$|\.(zip|rar|7z|tar|t?gz|xv6run|orig|rej|bak|earlier(-\d+)?)$|~$|(^|\/)~\$/i;

export const isReport = (treePath: string): boolean => REPORT.test(treePath);

export const isExtra = (treePath: string): boolean => LEFT_OUT.test(treePath);

export const isBlank = (data: Buffer): boolean => decodeText(data)?.text.trim() === '';

/** What a grader needs of a base. */
export const withoutExtras = (base: FileSet): FileSet =>
  new Map([...base].filter(([name]) => !LEFT_OUT.test(name) && !isReport(name)));

/** The names that would collide on Windows and macOS once the hand-in is applied to the base. */
function caseClashes(base: FileSet, handedIn: string[]): string[] {
  const spellings = new Map<string, string[]>();
  for (const name of new Set([...base.keys(), ...handedIn]))
    spellings.set(name.toLowerCase(), [...(spellings.get(name.toLowerCase()) ?? []), name]);
  return [...spellings.values()]
    .filter((names) => names.length > 1 && !names.every((name) => base.has(name)))
    .flat();
}

/** `baseName` is a folder, a zip or `starter`. */
export async function gatherContents(
  root: string,
  course: Course,
  baseName?: string,
): Promise<Contents> {
  const base = await baseOfTree(root, course, baseName);
  const record = await readPhaseRecord(root);
  const phase = record?.phases.find(({ id }) => id === course.id);
  const tree = await (phase?.saved ? readSnapshot(root, phase.saved.files) : readSources(root));
  const isLeftOut = ({ path, kind }: FileChange): boolean =>
    kind === 'added' &&
    (LEFT_OUT.test(path) || (path === 'user/usys.S' && tree.has('user/usys.pl')));
  const changes = changesBetween(base.files, tree);
  const work = changes.filter((change) => !isReport(change.path) && !isLeftOut(change));
  const files = work.filter(({ kind }) => kind !== 'deleted');
  const paths = (some: FileChange[]): string[] => some.map(({ path }) => path);
  const deleted = paths(work.filter(({ kind }) => kind === 'deleted'));
  const leftOut = paths(changes.filter(isLeftOut));
  const clashes = caseClashes(base.files, paths(files));

  const warnings = [
    phase?.saved !== undefined && messages.savedPhase(course.id),
    record !== undefined &&
      !phase &&
      course.isIdFixed &&
      messages.phaseNotBegun(record.current, course.id),
    files.length === 0 && messages.nothingChanged,
    base.origin === 'opened' && messages.baseAsOpened,
    deleted.length > 0 && messages.deleted(deleted),
    clashes.length > 0 && messages.caseClash(clashes),
    leftOut.length > 0 && messages.leftOut(leftOut),
  ].filter((warning) => warning !== false);
  // A course's base may include a report template, which counts only once it has been edited.
  const written = new Set(paths(changes).filter(isReport));
  const reports = new Map([...tree].filter(([path, data]) => written.has(path) && !isBlank(data)));
  return { base: base.files, tree, files, reports, warnings };
}
