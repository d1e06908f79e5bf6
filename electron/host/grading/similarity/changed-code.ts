/** The statements that a submission added to its base, in the form in which they are compared. */
import { crc32 } from 'node:zlib';
import { diffArrays } from 'diff';
import { count, z } from '../../../protocol/schema.ts';
import { decodeText } from '../../platform/text-encoding.ts';
import type { FileSet } from '../../workspace/sources.ts';
import { type Block, blocksOf, namesDeclaredIn, type Statement } from './statements.ts';

const C_FILE = /\.[ch]$/;
const MAX_FILE_BYTES = 256 * 1024;
const MAX_TOTAL_BYTES = 1024 * 1024;
/** A function that differs from the base's by more statements than this counts as new. */
const MAX_EDITS = 1000;
/** Students change a few of the base's functions. A tree that differs in more began from other code. */
const MAX_CHANGED_FUNCTIONS = 40;

export const ChangedCode = z.object({
  /** Whether the tree began from another xv6, so that most of its differences are not its authors'. */
  hasOtherBase: z.boolean(),
  files: z.array(
    z.object({
      path: z.string(),
      text: z.string(),
      /** For each function, its new statements: a hash, the number of tokens, and two line numbers. */
      blocks: z.array(z.array(z.tuple([count, count, count, count]))),
    }),
  ),
});
export type ChangedCode = z.infer<typeof ChangedCode>;

interface KnownBase {
  readonly vocabulary: ReadonlySet<string>;
  readonly shapes: ReadonlySet<string>;
  /** By name, and by path and name. */
  readonly functions: ReadonlyMap<string, Block>;
}

const shapeOf = ({ statements }: Block): string => statements.map(({ shape }) => shape).join(';');

/** The kernel comes first, so that no limit leaves it out. */
function cFilesIn(files: FileSet): [string, Buffer][] {
  const rank = (name: string): string => `${name.startsWith('kernel/') ? 0 : 1}${name}`;
  return [...files]
    .filter(([name, data]) => C_FILE.test(name) && data.length <= MAX_FILE_BYTES)
    .sort(([a], [b]) => (rank(a) < rank(b) ? -1 : 1));
}

const knownBases = new WeakMap<FileSet, KnownBase>();

function readBase(base: FileSet): KnownBase {
  const texts = cFilesIn(base).map(([name, data]) => [name, decodeText(data)?.text ?? '']);
  const vocabulary = new Set(
    texts.flatMap(([name, text]) => (name.endsWith('.h') ? namesDeclaredIn(text) : [])),
  );
  const [shapes, functions] = [new Set<string>(), new Map<string, Block>()];
  for (const [name, text] of texts) {
    for (const block of blocksOf(text, vocabulary)) {
      shapes.add(shapeOf(block));
      const { functionName } = block;
      if (functionName === undefined) continue;
      functions.set(`${name}:${functionName}`, block);
      if (vocabulary.has(functionName) && !functions.has(functionName))
        functions.set(functionName, block);
    }
  }
  return { vocabulary, shapes, functions };
}

function addedTo(old: Block, { statements }: Block): Statement[] {
  const changes = diffArrays(old.statements, statements, {
    comparator: (a, b) => a.shape === b.shape,
    maxEditLength: MAX_EDITS,
  });
  return changes?.flatMap(({ added, value }) => (added ? value : [])) ?? statements;
}

/** A function is compared with the base's of the same name, wherever it has been moved to. */
export function changedCodeOf(base: FileSet, tree: FileSet): ChangedCode {
  const known = knownBases.get(base) ?? readBase(base);
  knownBases.set(base, known);
  const files: ChangedCode['files'] = [];
  let [bytes, changedFunctions] = [0, 0];
  for (const [path, data] of cFilesIn(tree)) {
    if (base.get(path)?.equals(data) || bytes + data.length > MAX_TOTAL_BYTES) continue;
    const text = decodeText(data)?.text ?? '';
    const blocks: Statement[][] = [];
    let declarations: Statement[] | undefined;
    for (const block of blocksOf(text, known.vocabulary)) {
      if (known.shapes.has(shapeOf(block))) continue;
      const { functionName: name, statements } = block;
      const old = name && (known.functions.get(`${path}:${name}`) ?? known.functions.get(name));
      if (old) changedFunctions++;
      if (name !== undefined) blocks.push(old ? addedTo(old, block) : statements);
      else if (declarations) declarations.push(...statements);
      else blocks.push((declarations = [...statements]));
    }
    const stored = blocks
      .filter((statements) => statements.length > 0)
      .map((statements) =>
        statements.map(({ shape, tokens, first, last }): [number, number, number, number] => [
          crc32(shape),
          tokens,
          first,
          last,
        ]),
      );
    if (stored.length === 0) continue;
    bytes += data.length;
    files.push({ path, text, blocks: stored });
  }
  return { hasOtherBase: changedFunctions > MAX_CHANGED_FUNCTIONS, files };
}
