/** The code that a student was given is seldom where the bug is, so their own comes first. */

import type { StackFrame } from '../inspect/backtrace.ts';
import { isOwnCode } from '../kernel/blame.ts';
import type { Party } from './bug-facts.ts';
import type { TreeFacts } from './rule.ts';

/** A line that was removed or added this near a call may be why the call went wrong. */
const NEARBY_LINES = 3;

/** One of these is in every call stack, and most students have changed it. */
const DISPATCHERS = /^(usertrap|kerneltrap|devintr|syscall|serve_\w+|scheduler|forkret|main)$/;

/** Moves each party's `source`, and then the lead, to changed code, unless it is there already. */
export function preferChanged(parties: readonly Party[], { changed = {} }: TreeFacts): Party[] {
  const inChangedFunction = (frame: StackFrame | null): boolean => {
    const line = frame?.line ?? 0;
    const functions = changed[frame?.file ?? '']?.functions ?? [];
    return functions.some(([first, last]) => line >= first && line <= last);
  };
  const isNearChange = (frame: StackFrame): boolean =>
    inChangedFunction(frame) &&
    !DISPATCHERS.test(frame.function ?? '') &&
    (changed[frame.file ?? '']?.lines ?? []).some(
      (line) => Math.abs(line - (frame.line ?? 0)) <= NEARBY_LINES,
    );

  const moved = parties.map((party) => {
    const { backtrace, source } = party;
    // Only the line to look at first may leave the place that its sentence describes.
    if (!source || inChangedFunction(source) || (party.role === 'stopped' && party !== parties[0]))
      return party;
    const index = backtrace.indexOf(source);
    const callee = backtrace.slice(0, index).filter(isOwnCode).findLast(inChangedFunction);
    const caller = backtrace.slice(index + 1).find(isNearChange);
    return { ...party, source: caller ?? callee ?? source };
  });
  if (moved.length === 0 || inChangedFunction(parties[0].source)) return moved;
  const lead =
    moved.find((_, index) => inChangedFunction(parties[index].source)) ??
    moved.find(({ source }) => inChangedFunction(source)) ??
    moved[0];
  return [lead, ...moved.filter((party) => party !== lead)];
}
