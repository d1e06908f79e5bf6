/** Says which places a system call is missing from, and offers to add it there. */
import type { Fix, Problem } from '../../../protocol/symbols.ts';
import type { CodeTree } from '../code-tree.ts';
import { replaceToken } from '../edits.ts';
import { messages } from '../messages.ts';
import { sideOf } from '../resolver.ts';
import { type Advice, problemAt } from './advice.ts';
import { editsFor, nextNumber } from './system-call-edits.ts';
import {
  missingParts,
  numberOf,
  PARTS,
  type Site,
  type SystemCall,
  type SystemCalls,
} from './system-calls.ts';

export function adviceOn(
  tree: CodeTree,
  calls: SystemCalls,
  call: SystemCall,
  use?: Site,
): Required<Advice> {
  const missing = missingParts(call);
  const needs = missing.map((part) =>
    messages.parts[part](call.name, call.handlerName, calls.homes[part]),
  );
  const single = missing.map((part, at): Fix => ({
    title: messages.addPart(needs[at]),
    edits: editsFor(tree, calls, call, part, use),
  }));
  const possible = single.filter(({ edits }) => edits.length > 0);
  const whole = {
    title: messages.addAllParts(call.name),
    edits: single.flatMap(({ edits }) => edits),
  };
  const isOnlyDeclared = call.prototype && missing.length === PARTS.length - 1;
  return {
    explanation: (isOnlyDeclared ? messages.neverDefined : messages.incompleteCall)(
      call.name,
      needs,
    ),
    fixes:
      possible.length > 1 && possible.length === single.length ? [whole, ...possible] : possible,
  };
}

/** The call that one of its names stands for: `fork` in a program, `SYS_fork` or `sys_fork`. */
export function incompleteCallNamed(
  calls: SystemCalls,
  name: string,
  file: string,
): SystemCall | undefined {
  const isNamed = (call: SystemCall): boolean =>
    name === `SYS_${call.name}` ||
    name === (sideOf(file) === 'user' ? call.name : call.handlerName);
  return [...calls.all.values()].find((call) => isNamed(call) && missingParts(call).length > 0);
}

function useIn(tree: CodeTree, path: string, { name }: SystemCall): Site | undefined {
  const { tokens, declarations } = tree.file(path);
  if (
    sideOf(path) !== 'user' ||
    declarations.some((each) => each.name.text === name && each.defines)
  )
    return undefined;
  const token = tokens.find((each, at) => each.text === name && tokens[at + 1]?.text === '(');
  return token && { path, token };
}

/** One problem for each unfinished call that a file mentions. */
export function systemCallProblems(tree: CodeTree, calls: SystemCalls, path: string): Problem[] {
  return [...calls.all.values()].flatMap((call) => {
    const missing = missingParts(call);
    if (missing.length === 0) return sharedNumber(tree, calls, call, path);
    const use = path.endsWith('.c') ? useIn(tree, path, call) : undefined;
    const site = PARTS.map((part) => call[part]).find((each) => each?.path === path) ?? use;
    if (!site) return [];
    // MIT's lab trees come with the numbers of other labs' calls.
    const isOnlyNumber = call.number && missing.length === PARTS.length - 1 && !use;
    const breaksBuild = site === call.stub ? !call.number : use !== undefined && !call.stub;
    const severity = breaksBuild ? 'error' : isOnlyNumber ? 'note' : 'warning';
    const { explanation, fixes } = adviceOn(tree, calls, call, use);
    return problemAt(path, site.token, severity, explanation, fixes);
  });
}

function sharedNumber(
  tree: CodeTree,
  calls: SystemCalls,
  call: SystemCall,
  path: string,
): Problem[] {
  const value = call.number?.path === path ? numberOf(tree, call) : undefined;
  const earlier =
    value &&
    [...calls.all.values()].find((each) => {
      const other = each.entry && numberOf(tree, each);
      return other?.text === value.text && other.line < value.line;
    });
  if (!value || !earlier) return [];
  const free = String(nextNumber(tree, calls));
  const fix = {
    title: messages.change(value.text, free),
    edits: [replaceToken(tree, path, value, free)],
  };
  return [problemAt(path, value, 'warning', messages.sharedNumber(call.name, earlier.name), [fix])];
}
