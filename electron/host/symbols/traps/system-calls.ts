/** Finds the five places of each system call by what they hold, whatever the tree's era or layout. */
import type { Declaration } from '../c-parser.ts';
import type { CodeTree } from '../code-tree.ts';
import { sideOf } from '../resolver.ts';
import type { Token } from '../tokens.ts';

export interface Site {
  readonly path: string;
  readonly token: Token;
}

/** `declaration` is the handler's prototype, which the table needs before it. */
export const PARTS = ['number', 'declaration', 'entry', 'handler', 'stub', 'prototype'] as const;
export type Part = (typeof PARTS)[number];

export interface SystemCall extends Partial<Record<Part, Site>> {
  readonly name: string;
  /** The kernel's function for it. */
  handlerName: string;
  /** The kernel tests for its number by hand, and so needs no entry in the table. */
  isDispatched?: boolean;
}

export interface SystemCalls {
  readonly all: ReadonlyMap<string, SystemCall>;
  /** The file in which each part belongs. */
  readonly homes: Readonly<Record<Part, string>>;
}

/** With fewer examples of a part, the tree does it in some way that is not recognised. */
const MIN_EXAMPLES = 5;

function homeOf(calls: readonly SystemCall[], part: Part): string | undefined {
  const paths = calls.flatMap((call) => call[part]?.path ?? []);
  const counts = new Map<string, number>();
  for (const path of paths) counts.set(path, (counts.get(path) ?? 0) + 1);
  if (paths.length < MIN_EXAMPLES) return undefined;
  const byCount = [...counts.keys()].sort((a, b) => (counts.get(b) ?? 0) - (counts.get(a) ?? 0));
  return byCount.find((path) => part === 'handler' && path.endsWith('sysproc.c')) ?? byCount[0];
}

/** Undefined if the tree's system calls are not made in xv6's usual way. */
export function findSystemCalls(tree: CodeTree): SystemCalls | undefined {
  const all = new Map<string, SystemCall>();
  const callOf = (name: string): SystemCall => {
    const call = all.get(name) ?? { name, handlerName: `sys_${name}` };
    all.set(name, call);
    return call;
  };
  const functionIn = (
    side: string,
    name: string,
    test: (each: Declaration) => boolean,
  ): Site | undefined => {
    const found = tree
      .globals(name)
      .find((each) => sideOf(each.path) === side && test(each.declaration));
    return found && { path: found.path, token: found.declaration.name };
  };

  for (const [path, { declarations, tokens }] of tree.files) {
    for (const { name: token, kind } of declarations) {
      if (path.endsWith('usys.pl')) callOf(token.text).stub ??= { path, token };
      else if (/^SYS_\w/.test(token.text) && path.endsWith('syscall.h') && kind !== 'variable')
        callOf(token.text.slice(4)).number ??= { path, token };
    }
    if (sideOf(path) === 'kernel' && path.endsWith('.c')) readTable(path, tokens, callOf);
  }

  const handlers = new Set([...all.values()].map((call) => call.handlerName));
  const isPrototype = ({ kind, defines }: Declaration): boolean => kind === 'function' && !defines;
  const prototypeOf = (name: string): Site | undefined =>
    functionIn('user', name, isPrototype) ?? functionIn('user', `sys_${name}`, isPrototype);
  const header = homeOf(
    [...all.values()].map((call) => ({ ...call, prototype: prototypeOf(call.name) })),
    'prototype',
  );
  for (const [path, { declarations }] of tree.files) {
    for (const { name, kind, defines, reach } of declarations) {
      if (kind !== 'function' || reach !== 'program' || handlers.has(name.text)) continue;
      if (
        sideOf(path) === 'kernel' &&
        defines &&
        /^sys_\w/.test(name.text) &&
        !isCalled(tree, name)
      )
        callOf(name.text.slice(4));
      if (path === header && !functionIn('user', name.text, (each) => each.defines))
        callOf(name.text);
    }
  }

  for (const call of all.values()) {
    call.handler = functionIn('kernel', call.handlerName, (each) => each.defines);
    call.declaration = functionIn('kernel', call.handlerName, isPrototype);
    if (call.handler?.path === call.entry?.path) call.declaration ??= call.handler;
    call.prototype = prototypeOf(call.name);
    const byHand = functionIn(
      'user',
      call.name,
      (each) => each.defines && each.reach === 'program',
    );
    if (byHand && tree.file(byHand.path).text.includes('ecall')) call.stub ??= byHand;
  }
  const homes = PARTS.map((part) => [part, homeOf([...all.values()], part)] as const);
  if (homes.some(([, home]) => home === undefined)) return undefined;
  return { all, homes: Object.fromEntries(homes) as SystemCalls['homes'] };
}

/** An entry is `[SYS_fork] = sys_fork`, with or without the `=`. */
function readTable(
  path: string,
  tokens: readonly Token[],
  callOf: (name: string) => SystemCall,
): void {
  tokens.forEach((token, at) => {
    if (!/^SYS_\w/.test(token.text) || token.kind !== 'name') return;
    const near = (distance: number): Token | undefined => tokens[at + distance];
    const name = token.text.slice(4);
    const isIndex =
      near(-1)?.text === '[' &&
      near(1)?.text === ']' &&
      ['{', ','].includes(previousCode(tokens, at - 1));
    const value = near(near(2)?.text === '=' ? 3 : 2);
    if (isIndex && value?.kind === 'name' && path.endsWith('syscall.c')) {
      const call = callOf(name);
      if (!call.entry) [call.entry, call.handlerName] = [{ path, token }, value.text];
    } else if (near(-1)?.text === 'case' || (near(-1)?.text === '=' && near(-2)?.text === '='))
      callOf(name).isDispatched = true;
  });
}

function previousCode(tokens: readonly Token[], index: number): string {
  while (index > 0 && tokens[--index].directive !== 0);
  return tokens[index].text;
}

/** A helper may be named like a handler. */
function isCalled(tree: CodeTree, { text }: Token): boolean {
  const declared = new Set(tree.globals(text).map(({ declaration }) => declaration.name));
  return [...tree.files.values()].some(({ tokens }) =>
    tokens.some((token) => token.text === text && !declared.has(token)),
  );
}

export function missingParts(call: SystemCall): Part[] {
  const inTable: Part[] = ['declaration', 'entry', 'handler'];
  const byHand = call.isDispatched && !call.entry;
  return PARTS.filter((part) => !call[part] && !(byHand && inTable.includes(part)));
}

/** The token that gives a call its number, if that is a plain one. */
export function numberOf(tree: CodeTree, { number }: SystemCall): Token | undefined {
  const tokens = number ? tree.file(number.path).tokens : [];
  const value = number && tokens.at(tokens.indexOf(number.token) + 1);
  return value?.directive && value.line === number?.token.line && /^\d+$/.test(value.text)
    ? value
    : undefined;
}
