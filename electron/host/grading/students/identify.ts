/** Decides whose work a submission is. Where the evidence conflicts, it names fewer students. */
import { zipNameFor } from '../../../protocol/hand-in.ts';
import { messages } from './messages.ts';
import { type NameRules, type ParsedName, parseName } from './submission-names.ts';

/** What a scan knows about a submission before it is opened. */
export interface Label extends ParsedName {
  /** Those of the roster who uploaded it to the learning platform. */
  readonly uploaders: string[];
}

export interface Identity {
  readonly students: string[];
  readonly notes: string[];
}

const covers = (a: string[], b: string[]): boolean => b.every((id) => a.includes(id));

/** `innerNames` are those of the folders, archives and reports inside it, outermost first. */
export function identify(
  { name, label, entry }: { name: string; label: Label; entry: { kind: string } },
  innerNames: readonly string[],
  rules: NameRules,
  isForOtherAssignment = false,
): Identity {
  const { uploaders } = label;
  const isFolder = entry.kind === 'folder';
  const inner = innerNames.map((each) => ({ name: each, ...parseName(each, rules) }));
  const numbered = inner.filter(({ students }) => students.length > 0);
  const wellNamed = numbered.filter(({ isWellNamed }) => isWellNamed);
  const candidates = wellNamed.length > 0 ? wellNamed : numbered;
  const best = candidates.find((each) =>
    candidates.every((other) => covers(each.students, other.students)),
  );
  // A platform names a folder after whoever uploaded, and the zip in it names the partner too.
  const isWrapper = isFolder && best !== undefined && covers(best.students, label.students);
  // A number that is not on the roster may be a stranger's, who copied a folder with its name.
  const isUnnamed = label.students.length === 0 && !(rules.roster && label.doubtful.length > 0);
  const named = best && (isUnnamed || (isWrapper && label.students.length > 0)) ? best : label;

  const notes: string[] = [];
  let { students } = named;
  if (uploaders.length > 0) {
    const isOwn = uploaders.length === 1 && students.includes(uploaders[0]);
    const strangers = isOwn ? [] : students.filter((id) => !uploaders.includes(id));
    if (strangers.length > 0) notes.push(messages.notTheUploader(strangers, uploaders));
    if (!isOwn) students = uploaders;
  }
  const { upload } = label;
  if (upload && rules.roster && uploaders.length === 0 && students.length > 0) {
    if (rules.roster.isStranger(upload)) {
      notes.push(messages.strangerUploaded(students, upload.name || upload.id));
      students = [];
    } else if (!rules.roster.mayHaveUploaded(upload, students))
      notes.push(messages.unknownUploader(upload.name));
  }
  const { doubtful } = named.students.length > 0 ? named : (inner.find(isDoubted) ?? label);
  const doubts = [...new Set([...label.doubtful, ...doubtful])];
  if (doubts.length > 0)
    notes.push(rules.roster ? messages.notOnRoster(doubts) : messages.doubtfulNumbers(doubts));

  const hasRightName = label.isWellNamed && (isFolder || /\.zip$/i.test(name));
  if (students.length === 0) notes.push(messages.noStudents);
  else if (!hasRightName && !isForOtherAssignment && !(isWrapper && best.isWellNamed))
    notes.push(messages.wrongName(zipNameFor(rules.zipName, students)));
  const other = candidates.find((each) => each !== named && !covers(students, each.students));
  if (other) notes.push(messages.otherStudents(other.name));
  return { students, notes };
}

function isDoubted({ doubtful, isWellNamed }: ParsedName): boolean {
  return isWellNamed && doubtful.length > 0;
}
