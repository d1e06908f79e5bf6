/** Writes the missing parts of a system call, each after the last of its kind and in the same style. */
import type { TextEdit } from '../../../protocol/symbols.ts';
import type { CodeTree } from '../code-tree.ts';
import { editAt, endOfStatement, insertAfterLine, lastUnconditional } from '../edits.ts';
import { isBefore } from '../tokens.ts';
import {
  numberOf,
  type Part,
  type Site,
  type SystemCall,
  type SystemCalls,
} from './system-calls.ts';

const ARGUMENT_TYPES: Readonly<Record<string, string | undefined>> = {
  argint: 'int',
  argfd: 'int',
  argaddr: 'void *',
  argstr: 'const char *',
};
const MAX_ARGUMENTS = 6;

export function nextNumber(tree: CodeTree, { all }: SystemCalls): number {
  const numbers = [...all.values()].map((call) => Number(numberOf(tree, call)?.text ?? 0));
  return numbers.reduce((a, b) => Math.max(a, b), 0) + 1;
}

/** The types of a call's arguments: those that its handler fetches, or else those that `use` passes. */
function parametersOf(tree: CodeTree, { handler }: SystemCall, use: Site | undefined): string {
  const following = ({ path, token }: Site): string[] => {
    const tokens = tree.file(path).tokens.filter((each) => isBefore(token, each));
    const end = tokens.findIndex(({ text, column }) => text === '}' && column === 1);
    return tokens.slice(0, end < 0 ? undefined : end).map(({ text }) => text);
  };
  const types: string[] = [];
  (handler ? following(handler) : []).forEach((text, at, body) => {
    const type = Object.hasOwn(ARGUMENT_TYPES, text) ? ARGUMENT_TYPES[text] : undefined;
    if (type && Number(body[at + 2]) < MAX_ARGUMENTS) types[Number(body[at + 2])] = type;
  });
  const passed = types.length === 0 && use ? following(use) : [];
  for (let at = 0, depth = 0; at < passed.length && passed[at] !== ';'; at++) {
    depth += passed[at] === '(' ? 1 : passed[at] === ')' ? -1 : 0;
    if (depth <= 0) break;
    const next = passed[at + 1] ?? ')';
    if (depth === 1 && '(,'.includes(passed[at]) && next !== ')')
      types.push(next.startsWith('"') ? 'const char *' : next === '&' ? 'void *' : 'int');
  }
  return Array.from(types, (type?: string) => type ?? 'int').join(', ') || 'void';
}

/** `start`, and then the gap that the examples leave after theirs, which may line up a column. */
function withGap(start: string, lines: readonly string[], examples: readonly Site[]): string {
  const gaps = examples.map(
    ({ token }) => /^(.*?\bSYS_\w+\]?)(\s*)/.exec(lines[token.line - 1]) ?? ['', '', ' '],
  );
  const wide = gaps.findLast(([, , gap]) => gap.length > 1);
  return wide ? `${start} `.padEnd(wide[0].length) : start + (gaps.at(-1)?.[2] ?? ' ');
}

/** None if the tree has no example to follow. `use` is where a program makes the call. */
export function editsFor(
  tree: CodeTree,
  calls: SystemCalls,
  call: SystemCall,
  part: Part,
  use?: Site,
): TextEdit[] {
  const path = calls.homes[part];
  const { lines, tokens } = tree.file(path);
  const { name, handlerName } = call;
  const handlerFile = call.handler?.path ?? calls.homes.handler;
  const examples = [...calls.all.values()]
    .flatMap((each) => (each[part]?.path === path ? [{ ...each[part], each }] : []))
    .sort((a, b) => a.token.line - b.token.line);
  // Some trees group the handlers' prototypes by file, under a comment.
  const isGrouped =
    part === 'declaration' &&
    examples.some(({ token }, at) => at > 0 && /^\s*\/\//.test(lines[token.line - 2]));
  const group = examples.filter(({ each }) => isGrouped && each.handler?.path === handlerFile);
  const last = lastUnconditional(
    tree,
    path,
    group.length > 0 ? group : examples,
    ({ token }) => token.line,
  );
  if (!last) return [];
  const model = lines[last.token.line - 1];
  const before = model.slice(0, last.token.column - 1);
  const after = (text: string, line = last.token.line): TextEdit[] => [
    insertAfterLine(tree, path, line, text),
  ];

  switch (part) {
    case 'number': {
      const start = withGap(`${before}SYS_${name}`, lines, examples);
      return last.token.directive ? after(`${start}${nextNumber(tree, calls)}`) : [];
    }
    case 'declaration':
      return after(`${/^\s*extern\b/.test(model) ? 'extern ' : ''}uint64 ${handlerName}(void);`);
    case 'entry': {
      const indent = /^\s*/.exec(model)?.[0] ?? '';
      const at = tokens.indexOf(last.token);
      const equals = tokens[at + 2].text === '=';
      const value = tokens[at + (equals ? 3 : 2)];
      const start = withGap(`${indent}[SYS_${name}]`, lines, examples);
      const entry = `${start}${equals ? '= ' : ''}${handlerName}`;
      const next = tokens.at(tokens.indexOf(value) + 1);
      if (next?.text === ',' && !model.includes('}')) return after(`${entry},`, next.line);
      const end = { line: value.line, column: value.column + value.text.length };
      return [editAt(tree, path, end, 0, `,\n${entry}`)];
    }
    case 'handler': {
      const head = `uint64${before === '' ? '\n' : ' '}${handlerName}(void)`;
      const brace = model.trimEnd().endsWith('{') ? ' {' : '\n{';
      const indent = lines
        .slice(last.token.line)
        .map((line) => /^\s+(?=\S)/.exec(line)?.[0])
        .find(Boolean);
      const end = lines.findLastIndex((line) => line.trim() !== '') + 1;
      return after(`\n${head}${brace}\n${indent ?? '  '}return -1;\n}`, end);
    }
    case 'stub':
      return path.endsWith('.pl') ? after(`${before}${name}${before.at(-1)});`) : [];
    case 'prototype':
      return after(
        `int ${name}(${parametersOf(tree, call, use)});`,
        endOfStatement(tree, path, last.token),
      );
  }
}
