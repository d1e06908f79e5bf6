/** What can be typed at a position: Clang's answer, and what the tree has but this file cannot see yet. */
import path from 'node:path';
import type { Completion, SymbolKind, SymbolQuery } from '../../protocol/symbols.ts';
import type { Clang } from './clang.ts';
import type { CodeTree } from './code-tree.ts';
import { describe } from './describe.ts';
import { type Found, sideOf } from './resolver.ts';
import type { Token } from './tokens.ts';

/** Such as `COMPLETION: pid : [#int#]pid : its comment`. */
const LINE = /^COMPLETION: (\w+)(?: \([\w,]+\))?(?: : (?:\[#(.*?)#\])?(.*?))?(?: : (.*))?\r?$/gm;
const RESERVED = /^_[_A-Z]/;
const DIRECTIVES = [
  'include',
  'define',
  'undef',
  'if',
  'ifdef',
  'ifndef',
  'elif',
  'else',
  'endif',
  'pragma',
  'error',
];
/** Clang offers each only where it fits, but a missing one would be completed to a longer name. */
const KEYWORDS = ['else', 'do', 'break', 'continue', 'return', 'default'];

function plain(name: string, kind: SymbolKind, detail = '', comment = ''): Completion {
  return { name, kind, detail, comment, rank: 1 };
}

function described(tree: CodeTree, found: Found, from: string): Completion {
  const { name, kind, block } = found.declaration;
  const { code, comment } = describe(tree, found, from);
  const isStub = found.path.endsWith('.pl');
  return { ...plain(name.text, isStub ? 'function' : kind, code, comment), rank: block ? 0 : 1 };
}

/** In the kernel, a header is named from its folder; in a program, from the top of the tree. */
function headersFor(tree: CodeTree, file: string): Completion[] {
  const folder = `${path.posix.dirname(file)}/`;
  const { includes } = tree.file(file);
  const fromTop = sideOf(file) === 'user' || includes.some(({ name }) => name.startsWith(folder));
  return [...tree.files.keys()]
    .filter((each) => each.endsWith('.h') && each !== file)
    .map((each) =>
      plain(!fromTop && each.startsWith(folder) ? each.slice(folder.length) : each, 'file'),
    );
}

/** The functions of other files, and the macros of other headers. A quick fix then declares them. */
function undeclared(tree: CodeTree, file: string): Found[] {
  return [...tree.files].flatMap(([other, { declarations }]) => {
    const isLinked =
      sideOf(other) === sideOf(file) && (sideOf(file) === 'kernel' || !tree.isProgram(other));
    const isHeader = other.endsWith('.h') && (isLinked || sideOf(other) === 'kernel');
    return declarations
      .filter(({ kind, reach, defines }) =>
        kind === 'macro'
          ? isHeader
          : isLinked && defines && reach === 'program' && kind === 'function',
      )
      .map((declaration) => ({ path: other, declaration }));
  });
}

export async function completeAt(
  tree: CodeTree,
  clang: Clang,
  { path: file, line, column }: SymbolQuery,
): Promise<Completion[]> {
  const before = (tree.file(file).lines[line - 1] ?? '').slice(0, column - 1);
  if (/^\s*#\s*include\s*["<]/.test(before)) return headersFor(tree, file);
  if (/^\s*#\s*$/.test(before)) return DIRECTIVES.map((name) => plain(name, 'keyword'));
  if (/^\s*#\s*(pragma|error|include|define\s*$)/.test(before)) return [];

  const position = `${file}:${line}:${Buffer.byteLength(before) + 1}`;
  const asks = [
    `-code-completion-at=${position}`,
    '-code-completion-macros',
    '-code-completion-brief-comments',
  ];
  const options = ['-w', '-fparse-all-comments', ...asks.flatMap((each) => ['-Xclang', each])];
  const { output = '' } = (await clang.ask('completion', tree, file, options)) ?? {};

  const isMember = /(\.|->)\s*$/.test(before);
  const found = new Map<string, Completion>();
  const add = (each: Completion): unknown =>
    RESERVED.test(each.name) || found.has(each.name) || found.set(each.name, each);
  for (const [, name, type = '', text = '', comment = ''] of output.matchAll(LINE)) {
    const token: Token = { kind: 'name', text: name, line, column, directive: 0 };
    const known = isMember ? undefined : tree.resolver.visible(file, token).at(0);
    if (name === 'Pattern') add(plain(/^\w*/.exec(text)?.[0] || 'sizeof', 'keyword'));
    else if (known) add(described(tree, known, file));
    else if (!isMember) add(plain(name, type ? 'variable' : 'keyword', type));
    else if (type) add(plain(name, 'member', type, comment));
  }
  if (found.has('sizeof')) {
    for (const name of KEYWORDS) add(plain(name, 'keyword'));
    for (const each of undeclared(tree, file)) add({ ...described(tree, each, file), rank: 2 });
  }
  return [...found.values()];
}
