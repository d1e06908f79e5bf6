/** A name's declaration and comment, for hovers, signature help and completion. */
import type { Description, Signature, SymbolQuery } from '../../protocol/symbols.ts';
import { type CodeTree, isC } from './code-tree.ts';
import { meaningsAt } from './navigation.ts';
import { type Found, sideOf } from './resolver.ts';
import { isBefore, spell, type Token } from './tokens.ts';

const MAX_CODE_LINES = 30;
const MAX_COMMENT_LINES = 20;
const MAX_LENGTH = 2000;

/** A declaration on one line, without the members of a structure that it defines. */
export function codeOf({ declaration }: Found): string {
  return spell(declaration.spelling?.() ?? [declaration.name])
    .replace(/\{.*\}/, (body) => (declaration.kind === 'macro' ? body : '{…}'))
    .slice(0, MAX_LENGTH);
}

function withoutMarks(line: string): string {
  return line.replace(/^\s*(\/\/+|\/\*+|\*+(?!\/))? ?|\s*\*+\/\s*$/g, '');
}

/** The comment after a declaration, or else the one above it. */
function commentOf(tree: CodeTree, { path, declaration }: Found): string {
  const { lines } = tree.file(path);
  const { name, defines, kind, block } = declaration;
  const trailing = /\/[/*].*/.exec(lines[name.line - 1].slice(name.column))?.[0];
  if (trailing) return withoutMarks(trailing).slice(0, MAX_LENGTH);
  // Above a prototype is usually the heading of a whole group, and above a local, a step's comment.
  if ((kind === 'function' && !defines) || block) return '';
  const end = (declaration.spelling?.().at(0) ?? name).line - 1;
  let start = end;
  if (/\*\/\s*$/.test(lines[end - 1] ?? '')) {
    start = lines.slice(0, end).findLastIndex((line) => line.includes('/*'));
    if (!/^\s*\/\*/.test(lines[start] ?? '')) return '';
  } else while (/^\s*\/\//.test(lines[start - 1] ?? '')) start--;
  const comment = lines.slice(start, end).slice(0, MAX_COMMENT_LINES);
  return comment.map(withoutMarks).join('\n').trim().slice(0, MAX_LENGTH);
}

/** What is defined in assembly or by the linker is described by its declaration in C. */
export function describe(tree: CodeTree, found: Found, from: string): Description {
  const { name } = found.declaration;
  const isShared = found.declaration.reach === 'program';
  const declared = (isShared ? tree.globals(name.text) : []).filter(
    ({ path, declaration }) => !declaration.defines && sideOf(path) === sideOf(from),
  );
  const shown = isC(found.path) ? found : (declared.at(0) ?? found);
  const comments = [shown, ...declared].map((each) => commentOf(tree, each));
  const { line } = shown.declaration.name;
  return { code: codeOf(shown), comment: comments.find(Boolean) ?? '', path: shown.path, line };
}

export function hoverAt(tree: CodeTree, query: SymbolQuery): Description | null {
  const meanings = meaningsAt(tree, query);
  // Members of several structures: the one that is meant is not known.
  if (new Set(meanings.map(({ declaration }) => declaration.owner)).size !== 1) return null;
  const [found] = meanings;
  const description = describe(tree, found, query.path);
  const tokens = found.declaration.space === 'tag' ? found.declaration.spelling?.() : undefined;
  if (!tokens) return description;
  const body = tree.file(found.path).lines.slice(tokens[0].line - 1, tokens.at(-1)?.line);
  const shown = body.length > MAX_CODE_LINES ? [...body.slice(0, MAX_CODE_LINES), '  …'] : body;
  return { ...description, code: shown.map((line) => line.slice(0, MAX_LENGTH)).join('\n') };
}

/** The index of the name whose open call holds the position, and the commas since its bracket. */
function* openCalls(tokens: readonly Token[], query: SymbolQuery): Generator<[number, number]> {
  let [depth, commas] = [0, 0];
  for (let at = tokens.findLastIndex((token) => isBefore(token, query)); at > 0; at--) {
    const { text } = tokens[at];
    if (text === ';' || text === '{' || text === '}') return;
    if (text === ',' && depth === 0) commas++;
    if (text === ')' || text === ']') depth++;
    if (text !== '(' && text !== '[') continue;
    if (depth === 0 && text === '(') yield [at - 1, commas];
    if (depth === 0) commas = 0;
    else depth--;
  }
}

function parametersIn(code: string, name: string): [number, number][] {
  const opening = new RegExp(`\\b${name} ?\\(`).exec(code);
  if (!opening) return [];
  const found: [number, number][] = [];
  let start = opening.index + opening[0].length;
  for (let at = start, depth = 0; at < code.length && depth >= 0; at++) {
    depth += code[at] === '(' ? 1 : code[at] === ')' ? -1 : 0;
    if (depth > 0 || (depth === 0 && code[at] !== ',')) continue;
    if (!/^\s*(void)?\s*$/.test(code.slice(start, at))) found.push([start, at]);
    start = at + (code[at + 1] === ' ' ? 2 : 1);
  }
  return found;
}

export function signatureAt(tree: CodeTree, query: SymbolQuery): Signature | null {
  const { tokens } = tree.file(query.path);
  for (const [index, commas] of openCalls(tokens, query)) {
    const found = tree.resolver.resolve(query.path, index).at(0);
    if (!found || found.declaration.name === tokens[index]) continue;
    const description = describe(tree, found, query.path);
    const parameters = parametersIn(description.code, tokens[index].text);
    const last = parameters.at(-1);
    const takesAny = last !== undefined && description.code.slice(...last) === '...';
    const active = takesAny ? Math.min(commas, parameters.length - 1) : commas;
    return { ...description, parameters, active };
  }
  return null;
}
