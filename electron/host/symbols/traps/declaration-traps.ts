/** A name that exists in the tree, but is not declared where it is used. */
import path from 'node:path';
import type { Fix, TextEdit } from '../../../protocol/symbols.ts';
import { type CodeTree, isC } from '../code-tree.ts';
import { codeOf } from '../describe.ts';
import { editAt, endOfStatement, insertAfterLine, lastUnconditional } from '../edits.ts';
import { messages } from '../messages.ts';
import { type Found, sideOf } from '../resolver.ts';
import type { Advice } from './advice.ts';

/** The header that declares what each file offers to the others. */
const SHARED_HEADERS = { kernel: 'defs.h', user: 'user.h', mkfs: '' };

function includeFix(tree: CodeTree, file: string, header: string, before: number): Fix {
  const includes = tree.file(file).includes.filter(({ line }) => line < before);
  const folder = `${path.posix.dirname(file)}/`;
  const isNear = sideOf(file) === 'kernel' && header.startsWith(folder);
  const name = isNear ? header.slice(folder.length) : header;
  // Every other header relies on `types.h`, and `proc.h` and `file.h` rely on the headers of locks.
  const dependents = /types\.h$/.test(name)
    ? /./
    : /lock\.h$/.test(name)
      ? /(proc|file|buf|sleeplock)\.h$/
      : undefined;
  const first = includes.find((each) => dependents?.test(each.name));
  const line = first
    ? first.line - 1
    : (lastUnconditional(tree, file, includes, (each) => each.line)?.line ?? 0);
  const text = `#include "${name}"`;
  return { title: messages.insert(text), edits: [insertAfterLine(tree, file, line, text)] };
}

function prototypeOf(found: Found): string {
  const code = codeOf(found)
    .replace(/^(static |inline )+/, '')
    .replace(/\(\)$/, '(void)');
  return found.declaration.kind === 'function' ? `${code};` : `extern ${code};`;
}

/** Among the other prototypes of its file, or else at the end under the file's name. */
function addToHeader(tree: CodeTree, header: string, found: Found): TextEdit[] {
  const { declarations, lines, tokens } = tree.file(header);
  const prototypes = declarations.filter(({ kind, defines }) => kind === 'function' && !defines);
  const siblings = prototypes.filter(({ name }) =>
    tree.globals(name.text).some((each) => each.path === found.path && each.declaration.defines),
  );
  const last = lastUnconditional(
    tree,
    header,
    siblings.length > 0 ? siblings : prototypes,
    ({ name }) => name.line,
  );
  if (!last) return [];
  const name = found.declaration.name.text;
  // MIT's header starts every name in one column.
  const isAligned = prototypes.some(({ name }) =>
    /\S {2,}$/.test(lines[name.line - 1].slice(0, name.column - 1)),
  );
  const prototype = prototypeOf(found).replace(
    new RegExp(`^(.*?) ?(\\**) ?(?=\\b${name}\\b)`),
    (whole, type: string, stars: string) =>
      isAligned ? `${type}${stars} `.padEnd(last.name.column - 1) : whole,
  );
  // A structure that is first named in a prototype would be one of that prototype's own.
  const tags = [...new Set(prototype.match(/(?<=\bstruct )\w+/g))].filter(
    (tag) =>
      !tokens.some(
        ({ text, line }, at) =>
          text === tag && tokens[at - 1]?.text === 'struct' && line <= last.name.line,
      ),
  );
  const heading = siblings.length > 0 ? [] : ['', `// ${path.posix.basename(found.path)}`];
  const text = [...heading, ...tags.map((tag) => `struct ${tag};`), prototype].join('\n');
  return [insertAfterLine(tree, header, endOfStatement(tree, header, last.name), text)];
}

/** A private function that is defined below its first use gets a prototype above that function. */
function declareAbove(tree: CodeTree, found: Found, line: number): Fix[] {
  const { declarations, lines } = tree.file(found.path);
  const user = declarations.findLast(
    (each) => each.kind === 'function' && each.defines && each.name.line <= line,
  );
  let above = (user?.spelling?.()[0].line ?? 0) - 1;
  if (above < 0) return [];
  while (above > 0 && /^\s*(\/[/*]|\*)/.test(lines[above - 1])) above--;
  const text = `${found.declaration.reach === 'file' ? 'static ' : ''}${prototypeOf(found)}`;
  return [
    {
      title: messages.declareAbove(found.declaration.name.text),
      edits: [insertAfterLine(tree, found.path, above, `${text}\n`)],
    },
  ];
}

function shareFixes(
  tree: CodeTree,
  file: string,
  found: Found,
  header: string,
  line: number,
): Fix[] {
  const name = found.declaration.name.text;
  const edits = /\{/.test(codeOf(found)) ? [] : addToHeader(tree, header, found);
  if (edits.length === 0) return [];
  if (!tree.resolver.closureOf(file).has(header))
    edits.push(...includeFix(tree, file, header, line).edits);
  const statics = tree
    .globals(name)
    .filter((each) => each.path === found.path)
    .flatMap(
      ({ declaration }) =>
        declaration.spelling?.().filter(({ text }) => /^(static|inline)$/.test(text)) ?? [],
    )
    .map((token) => {
      const rest = tree.file(found.path).lines[token.line - 1].slice(token.column - 1);
      return editAt(tree, found.path, token, /^\w+\s*/.exec(rest)?.[0].length ?? 0, '');
    });
  const title = (statics.length > 0 ? messages.shareStatic : messages.declareIn)(name, header);
  return [{ title, edits: [...edits, ...statics] }];
}

/** `isTag` is for the name after `struct`. Undefined if the tree has no such name. */
export function adviceOnName(
  tree: CodeTree,
  file: string,
  line: number,
  name: string,
  isTag: boolean,
): Advice | undefined {
  const side = sideOf(file);
  const all = tree
    .globals(name)
    .filter((each) => isC(each.path) && (each.declaration.space === 'tag') === isTag);
  const isOwnSide = (each: Found): boolean => sideOf(each.path) === side;
  const isCode = ({ declaration: { kind } }: Found): boolean =>
    kind === 'function' || kind === 'variable';
  const inHeaders = all.filter(
    (each) => each.path.endsWith('.h') && (isOwnSide(each) || (side === 'user' && !isCode(each))),
  );
  const included = tree.resolver.closureOf(file);
  if (inHeaders.some((each) => included.has(each.path))) return undefined;
  const declared = inHeaders.find(isOwnSide) ?? inHeaders.at(0);
  if (declared)
    return {
      explanation: messages.notIncluded(name, declared.path),
      fixes: [includeFix(tree, file, declared.path, line)],
    };

  const definitions = all.filter((each) => each.declaration.defines && isCode(each));
  const below = definitions.find((each) => each.path === file);
  if (below)
    return {
      explanation: messages.definedBelow(name),
      fixes: below.declaration.kind === 'function' ? declareAbove(tree, below, line) : [],
    };
  const found = definitions.find(
    (each) => isOwnSide(each) && (side === 'kernel' || !tree.isProgram(each.path)),
  );
  const header = tree.resolver.included(file, SHARED_HEADERS[side]);
  if (found && header) {
    const say = found.declaration.reach === 'file' ? messages.isStatic : messages.notDeclared;
    return {
      explanation: say(name, found.path, header),
      fixes: shareFixes(tree, file, found, header, line),
    };
  }
  const across = definitions.find(
    (each) =>
      each.declaration.reach === 'program' &&
      !isOwnSide(each) &&
      sideOf(each.path) !== 'mkfs' &&
      !tree.isProgram(each.path),
  );
  if (!across) return undefined;
  return {
    explanation: (side === 'user' ? messages.onlyInKernel : messages.onlyInUser)(name, across.path),
    fixes: [],
  };
}
