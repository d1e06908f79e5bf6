/** Puts facts into words, in the shapes that the window's protocol has. */
import type * as audit from '../../../../emulator/inspect/audit/findings.ts';
import type { CheckId, Discovery, Finding, FindingKind } from '../../../protocol/checks.ts';
import { translated } from '../../language.ts';
import type { Phrase } from '../reasons.ts';
import { phraseIn, summaryIn } from './catalogue.ts';
import { ENGLISH } from './english.ts';
import { PERSIAN } from './persian.ts';

const WORDS = translated(ENGLISH, PERSIAN);

export function say(phrase: Phrase): string {
  return phraseIn(WORDS.phrases, phrase);
}

export function sayAll(phrases: readonly Phrase[]): string {
  return phrases.map(say).join(' ');
}

export function describeCheck(id: CheckId): { title: string; description: string } {
  return WORDS.checks[id];
}

export function describeFinding(finding: audit.Finding): Finding {
  const { id, kind, frame, virtualAddress, source } = finding;
  const { title, why, hints } = WORDS.findings[kind];
  return {
    id,
    kind,
    title,
    summary: summaryIn(WORDS.findings, finding),
    why,
    hintCount: hints.length,
    frame: frame !== null && frame >= 0 ? frame : null,
    virtualAddress,
    processes: [...finding.processes],
    source,
    backtrace: [...finding.backtrace],
    instructions: finding.at,
    hart: finding.hart,
  };
}

export function hintFor(kind: FindingKind, level: number): string | null {
  return WORDS.findings[kind].hints[level] ?? null;
}

export function describeDiscovery({ flag, counters, limits }: audit.Discovery): Discovery {
  return {
    flag: {
      state: flag.state,
      text: WORDS.flag(flag),
      bits: flag.state === 'found' ? [...flag.bits] : [],
    },
    counters: {
      state: counters.state,
      text: WORDS.counters(counters),
      name: counters.state === 'found' ? counters.layout.name : null,
    },
    limits: limits.map((limit) => WORDS.limits[limit]),
  };
}
