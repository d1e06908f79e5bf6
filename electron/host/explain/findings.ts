/** Turns findings into sentences, in the shapes that the window's protocol has. */
import type * as design from '../../../emulator/kernel/design.ts';
import type * as rules from '../../../emulator/rules/findings.ts';
import type { Discovery, Finding, FindingKind } from '../../protocol/checks.ts';
import { translated } from '../platform/language.ts';
import { summaryIn } from './catalogue.ts';
import * as discoveryEn from './discovery.en.ts';
import * as discoveryFa from './discovery.fa.ts';
import { FINDINGS as english } from './findings.en.ts';
import { FINDINGS as persian } from './findings.fa.ts';

const findings = translated(english, persian);
const discovery = translated({ ...discoveryEn }, { ...discoveryFa });
const limitMessages = translated(discoveryEn.LIMITS, discoveryFa.LIMITS);

export function describeFinding(finding: rules.Finding): Finding {
  const { id, kind, frame, virtualAddress, source } = finding;
  const { title, why, hints } = findings[kind];
  return {
    id,
    kind,
    title,
    summary: summaryIn(findings, finding),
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
  return findings[kind].hints[level] ?? null;
}

export function describeDiscovery({ flag, counters, limits }: design.Discovery): Discovery {
  return {
    flag: {
      state: flag.state,
      text: discovery.flagText(flag),
      bits: flag.state === 'found' ? [...flag.bits] : [],
    },
    counters: {
      state: counters.state,
      text: discovery.countersText(counters),
      name: counters.state === 'found' ? counters.layout.name : null,
    },
    limits: limits.map((limit) => limitMessages[limit]),
  };
}
