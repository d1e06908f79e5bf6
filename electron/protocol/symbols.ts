/** What the editor knows about C. All of it reads the sources, and needs no build or machine. */
import { Diagnostic } from './build.ts';
import { count, treePath, z } from './schema.ts';
import { SearchMatch } from './workspace.ts';

/** The editor's texts that may not be saved yet. */
const unsaved = z
  .array(z.object({ path: treePath, text: z.string() }))
  .max(200)
  .optional();

export const FileQuery = z.object({
  path: treePath,
  /** The editor's text of that file, if it may not be saved yet. */
  text: z.string().optional(),
  unsaved,
});
export type FileQuery = z.infer<typeof FileQuery>;

/** Lines and columns count from 1. */
export const SymbolQuery = FileQuery.extend({ line: count.min(1), column: count.min(1) });
export type SymbolQuery = z.infer<typeof SymbolQuery>;

export const SymbolKind = z.enum([
  'function',
  'variable',
  'member',
  'macro',
  'constant',
  'type',
  'label',
  'keyword',
  'file',
]);
export type SymbolKind = z.infer<typeof SymbolKind>;

export const TextEdit = z.object({
  path: treePath,
  line: count,
  column: count,
  /** How many characters of that line are replaced. */
  length: count,
  text: z.string(),
  /** The line as the edit expects it. If it differs by now, no edit of the set is made. */
  lineText: z.string(),
});
export type TextEdit = z.infer<typeof TextEdit>;

export const Fix = z.object({ title: z.string(), edits: z.array(TextEdit) });
export type Fix = z.infer<typeof Fix>;

export const Problem = Diagnostic.extend({
  /** What the compiler's message means in xv6. */
  explanation: z.string().optional(),
  fixes: z.array(Fix).optional(),
});
export type Problem = z.infer<typeof Problem>;

export const Description = z.object({
  /** The declaration, as C. */
  code: z.string(),
  comment: z.string(),
  path: treePath,
  line: count,
});
export type Description = z.infer<typeof Description>;

export const Completion = z.object({
  name: z.string(),
  kind: SymbolKind,
  /** Its type, or its declaration. */
  detail: z.string(),
  comment: z.string(),
  /** 0 for a local, 1 for what else is declared here, 2 for what still needs a declaration. */
  rank: count,
});
export type Completion = z.infer<typeof Completion>;

export const Signature = Description.extend({
  /** Where each parameter starts and ends in `code`. */
  parameters: z.array(z.tuple([count, count])),
  active: count,
});
export type Signature = z.infer<typeof Signature>;

export const ListedSymbol = z.object({
  name: z.string(),
  kind: SymbolKind,
  path: treePath,
  line: count,
  column: count,
});
export type ListedSymbol = z.infer<typeof ListedSymbol>;

export const SYMBOL_REQUESTS = {
  /** Usually one location; none for a keyword or an unknown name. On an `#include`, the file. */
  'symbols.definition': { params: SymbolQuery, result: z.array(SearchMatch) },
  /** With the definition and declarations, in order of path and line. At most 2,000. */
  'symbols.references': { params: SymbolQuery, result: z.array(SearchMatch) },
  'symbols.hover': { params: SymbolQuery, result: Description.nullable() },
  /** Of the call whose arguments hold the position. */
  'symbols.signature': { params: SymbolQuery, result: Signature.nullable() },
  /** All that could start at the position, which is the start of a word. */
  'symbols.complete': { params: SymbolQuery, result: z.array(Completion) },
  /** What a file declares outside its functions, or with no path, what the whole tree defines. */
  'symbols.list': { params: FileQuery.partial(), result: z.array(ListedSymbol) },
  /** Changes nothing itself. Fails with `invalid` if the new name could change the code's meaning. */
  'symbols.rename': {
    params: SymbolQuery.extend({ name: z.string().max(200) }),
    result: z.array(TextEdit),
  },
  /** The file's new text. With `lines`, only those from the first to the last change. */
  'symbols.format': {
    params: FileQuery.extend({ lines: z.tuple([count.min(1), count.min(1)]).optional() }),
    result: z.string(),
  },
  /** Some may be in the file's headers. `compiled` is false where Clang could not be asked. */
  'symbols.problems': {
    params: FileQuery,
    result: z.object({ problems: z.array(Problem), compiled: z.boolean() }),
  },
  /** A build's diagnostics with their explanations. Those of a generated file move to its source. */
  'symbols.explain': {
    params: z.object({ diagnostics: z.array(Diagnostic).max(1000) }),
    result: z.array(Problem),
  },
} as const;
