/** The hand-ins of the earlier phases, which `--bases` names, by their students. */
import { toAsciiDigits } from '../../protocol/digits.ts';
import type { Skipped } from '../../protocol/grading.ts';
import { messages } from './messages.ts';
import type { EarlierHandIn } from './own-bases.ts';
import { findSubmissions, type FolderScan, type Submission } from './reading/find-submissions.ts';
import { readRawSubmission } from './reading/raw-submission.ts';
import { identify } from './students/identify.ts';
import type { Upload } from './students/platforms.ts';
import { peekInnerNames } from './unpack.ts';

const PHASE = /(?<![a-z])(?:hw|homework|phase|project|proj|lab|ex|p|فاز|تمرین)[ _-]?0?(\d)(?!\d)/gi;

function phaseOf(names: string[]): number {
  const found = names.flatMap((name) => [...toAsciiDigits(name).matchAll(PHASE)]);
  return Number(found.at(0)?.[1] ?? 0);
}

/** The phase that most of the submissions are named for, or else the course's. 0 if nothing says. */
function currentPhase({ submissions, rules }: FolderScan): number {
  const phases = submissions.map(({ name }) => phaseOf(name.split('/').reverse())).filter(Boolean);
  const countOf = (phase: number): number => phases.filter((each) => each === phase).length;
  const [commonest] = [...new Set(phases)].sort((a, b) => countOf(b) - countOf(a) || b - a);
  return commonest ?? phaseOf([rules.zipName]);
}

interface Known {
  readonly submission: Submission;
  readonly students: string[];
  readonly phase: number;
}

/** Canvas's and Blackboard's ids are the same in every assignment, but Moodle's are not. */
const isSameUploader = (a?: Upload, b?: Upload): boolean =>
  a !== undefined && a.platform !== 'moodle' && a.platform === b?.platform && a.id === b.id;

export class EarlierHandIns {
  private constructor(
    private readonly known: Known[],
    readonly skipped: Skipped[],
  ) {}

  /** `submissions` is the folder that is being graded, which may be inside `source`. */
  static async open(
    source: string,
    today: FolderScan,
    submissions: string,
  ): Promise<EarlierHandIns> {
    const rules = { ...today.rules, zipName: today.rules.zipName.replace(/\d+/g, '{n}') };
    const current = currentPhase(today);
    const known: Known[] = [];
    const skipped: Skipped[] = [];
    for (const submission of (await findSubmissions(source, rules, [submissions])).submissions) {
      const { name, label, entry } = submission;
      const isNamed = label.students.length > 0 && entry.kind !== 'folder';
      const inner = isNamed
        ? []
        : await readRawSubmission(submission).then(peekInnerNames, () => []);
      const { students } = identify(submission, inner, rules);
      const phase = phaseOf([...name.split('/').reverse(), ...inner]);
      // Over another attempt at this phase, a submission would earn that attempt's points.
      if (current > 0 && phase >= current) {
        skipped.push({ name, reason: messages.skippedNotEarlier(phase, current) });
        continue;
      }
      known.push({ submission, students, phase });
      if (students.length === 0 && !label.upload)
        skipped.push({ name, reason: messages.skippedEarlier });
    }
    return new EarlierHandIns(known, skipped);
  }

  /** Within a phase, what all of `students` handed in together replaces what one did with others. */
  async of(students: readonly string[], upload: Upload | undefined): Promise<EarlierHandIn[]> {
    const theirs = this.known.filter(
      (each) =>
        each.students.some((id) => students.includes(id)) ||
        isSameUploader(upload, each.submission.label.upload),
    );
    const isTogether = (each: Known): boolean =>
      students.length > 1 && students.every((id) => each.students.includes(id));
    const wanted = theirs.filter(
      (each) =>
        isTogether(each) ||
        each.phase === 0 ||
        !theirs.some((other) => other.phase === each.phase && isTogether(other)),
    );
    const found: EarlierHandIn[] = [];
    for (const { submission, phase } of wanted) {
      // One that cannot be read is passed on as empty, and gets a note.
      const empty = { archive: undefined, files: new Map(), unread: [] };
      const raw = await readRawSubmission(submission).catch(() => empty);
      found.push({ name: submission.name, phase, raw });
    }
    return found;
  }
}
