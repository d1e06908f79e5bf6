/** Commands are typed at the shell, and judged by what they print and how they end. */
import type { Command, Pattern } from '../../course/manifest-parts.ts';
import { Assertions } from '../assertions.ts';
import { matching } from '../causes.ts';
import { failureOf, together, withCredit } from '../failures.ts';
import type { Controls, Script } from '../harness/run.ts';
import { CONSOLE_READ, type Typed, Typist } from '../harness/typist.ts';
import { wordsOf } from '../own-programs.ts';
import { type CheckKind, DEFAULT_INSTRUCTIONS } from '../test-kernel.ts';
import { inconclusive, NEEDS_DEBUG_INFO, PASSED, type Reason, type Verdict } from '../verdict.ts';

const QUOTED_CHARACTERS = 200;

const literally = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');

function expressionOf({ text = '', line, regex }: Pattern): RegExp {
  const words = line?.trim().split(/\s+/).map(literally).join('[ \\t]+');
  return new RegExp(regex ?? (words ? `^[ \\t]*${words}[ \\t]*$` : literally(text)), 'gm');
}

function excerpt(text: string): string {
  const trimmed = text.trimEnd();
  return trimmed.length > QUOTED_CHARACTERS ? `${trimmed.slice(0, QUOTED_CHARACTERS)}…` : trimmed;
}

function complaintOf(wanted: Command, typed: Typed): Reason | undefined {
  const { type: command, expect = [], forbid = [], status } = wanted;
  const { output, notFound } = typed;
  if (notFound !== undefined) return { key: 'not-on-disk', program: notFound };
  if (typed.wantsInput) return { key: 'wants-input', command };
  if (typed.hasCrashed && status !== typed.status) return { key: 'command-crashed', command };
  let from = 0;
  for (const pattern of expect) {
    const expression = expressionOf(pattern);
    expression.lastIndex = from;
    if (!expression.test(output)) {
      const isMisplaced = expressionOf(pattern).test(output);
      return { key: 'output-lacks', command, pattern, isMisplaced, output: excerpt(output) };
    }
    from = expression.lastIndex;
  }
  const found = forbid.map((pattern) => expressionOf(pattern).exec(output)).find(Boolean);
  if (found) return { key: 'output-has', command, text: excerpt(found[0]) };
  if (status === undefined || status === (typed.status ?? 0)) return undefined;
  return { key: 'wrong-status', command, status: typed.status ?? 0, expected: status };
}

const asserts = ({ expect, forbid, status }: Command): boolean =>
  (expect ?? forbid ?? status) !== undefined;

export const command: CheckKind<'command'> = (kernel, check) => {
  if (!kernel.seesProcesses) return NEEDS_DEBUG_INFO;
  if (!kernel.elf.symbol(CONSOLE_READ)) return inconclusive({ key: 'console-unrecognised' });
  const { commands, rules } = check;
  const assertions = new Assertions(kernel, check);
  let typed: readonly Typed[] = [];
  const script = (controls: Controls): Script => {
    assertions.watch(controls);
    const typist = new Typist(controls, commands);
    ({ typed } = typist);
    return typist;
  };
  const instructions = Math.max(DEFAULT_INSTRUCTIONS, kernel.longRun);
  const sanitize = kernel.sanitizes(rules);
  const run = kernel.type({ command: '', instructions, thorough: true, sanitize, script });

  const judge = (wanted: Command, index: number): Verdict | undefined => {
    const at = typed.at(index)?.endedAt;
    const reason = at === undefined ? undefined : complaintOf(wanted, typed[index]);
    if (!reason || at === undefined) return undefined;
    const isAbsent = reason.key === 'not-on-disk';
    const file = isAbsent
      ? 'Makefile'
      : wordsOf(wanted)
          .map((word) => kernel.tree.own.sources.get(word))
          .find(Boolean);
    const location = file ? { file, line: null, function: isAbsent ? null : 'main' } : null;
    const key = isAbsent ? `program ${reason.program}` : `${check.id} ${index}`;
    const causes = [{ key, reason: [reason], location }];
    return { ...failureOf(run, location, reason), causes, moment: { run, at, hart: 0 } };
  };
  const complaints = commands.map(judge);
  const broken = kernel.failureIn(run, matching(rules));
  // What a command prints after the kernel has gone wrong says nothing new.
  const [first, ...others] = [broken, ...complaints].filter((each) => each !== undefined);
  if (!first) return assertions.judge(run) ?? PASSED;
  if (first.status !== 'fail' || !check.partialCredit) return first;
  const parts = commands.flatMap((each, index) => (asserts(each) ? index : []));
  const isSound = (index: number): boolean =>
    !complaints[index] && (typed.at(index)?.endedAt ?? Infinity) < (broken?.moment?.at ?? Infinity);
  const passed = Math.min(parts.filter(isSound).length, parts.length - 1);
  return withCredit(broken ?? together(first, others), passed, parts.length);
};
