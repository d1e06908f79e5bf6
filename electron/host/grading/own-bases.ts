/** Builds a pair's own base out of what they handed in for the earlier phases. */
import { LabError } from '../../protocol/errors.ts';
import { baseFingerprint } from '../workspace/hand-in-format.ts';
import type { FileSet } from '../workspace/sources.ts';
import { messages } from './messages.ts';
import type { RawSubmission } from './reading/raw-submission.ts';
import { treeOfUnpacked, unpack } from './unpack.ts';

export interface EarlierHandIn {
  readonly name: string;
  /** 0 if its name does not say. */
  readonly phase: number;
  readonly raw: RawSubmission;
}

export interface OwnBase {
  readonly files: FileSet;
  /** The hand-ins that it is made of, the earliest first. */
  readonly names: readonly string[];
}

/** Partners may each have their own first phase, and may have handed in the second twice. */
const MAX_BASES = 6;

async function applied(
  { name, raw }: EarlierHandIn,
  parents: OwnBase[],
  mayBeNamed: OwnBase[],
): Promise<OwnBase[]> {
  const unpacked = await unpack(raw);
  const { handIn } = unpacked;
  if (handIn?.includedBase)
    return [{ files: treeOfUnpacked(unpacked, handIn.includedBase).files, names: [name] }];
  const named = [...parents, ...mayBeNamed].filter(
    ({ files }) => baseFingerprint(files) === handIn?.base,
  );
  const errors: LabError[] = [];
  const bases = (named.length > 0 ? named : parents).flatMap((parent) => {
    try {
      const { files, isWhole } = treeOfUnpacked(unpacked, parent.files);
      return { files, names: isWhole ? [name] : [...parent.names, name] };
    } catch (error) {
      if (!(error instanceof LabError)) throw error;
      errors.push(error);
      return [];
    }
  });
  if (bases.length === 0) throw errors[0];
  return bases;
}

/** Each phase is applied to the one before it, and to the course's bases. The likeliest comes first. */
export async function ownBasesOf(
  earlier: readonly EarlierHandIn[],
  courseBase: FileSet,
  earlierBases: readonly FileSet[] = [],
): Promise<{ bases: OwnBase[]; notes: string[] }> {
  let bases: OwnBase[] = [];
  const notes: string[] = [];
  const clean = earlierBases.map((files) => ({ files, names: [] }));
  for (const phase of [...new Set(earlier.map((each) => each.phase))].sort((a, b) => a - b)) {
    const parents = [
      ...bases,
      { files: courseBase, names: [] },
      ...(bases.length > 0 ? [] : clean),
    ];
    const distinct = new Map<string, OwnBase>();
    for (const handIn of earlier.filter((each) => each.phase === phase)) {
      const found = await applied(handIn, parents, clean).catch((error: unknown) => {
        if (!(error instanceof LabError)) throw error;
        notes.push(messages.earlierNotRead(handIn.name, error.message));
        return [];
      });
      for (const base of found) {
        const key = baseFingerprint(base.files);
        if (!distinct.has(key)) distinct.set(key, base);
      }
    }
    if (distinct.size > 0) bases = [...distinct.values()].slice(0, MAX_BASES);
  }
  return { bases, notes };
}
