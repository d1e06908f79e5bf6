/** Turns findings into sentences, in the shapes that the window's protocol has. */
import type * as design from '../../../emulator/kernel/design.ts';
import type * as rules from '../../../emulator/rules/findings.ts';
import { isFatal, isInformation } from '../../../emulator/rules/findings.ts';
import type { Discovery, Finding, HintTopic } from '../../protocol/checks.ts';
import { translated } from '../platform/language.ts';
import { english } from './bugs/summary.en.ts';
import { persian } from './bugs/summary.fa.ts';
import * as discoveryEn from './discovery.en.ts';
import * as discoveryFa from './discovery.fa.ts';

const messages = translated(english, persian);
const discovery = translated({ ...discoveryEn }, { ...discoveryFa });
const limitMessages = translated(discoveryEn.LIMITS, discoveryFa.LIMITS);

export function describeFinding(finding: rules.Finding): Finding {
  const { id, kind, frame, virtualAddress, source } = finding;
  const diagnosed = finding.kind === 'panic' ? finding.diagnosis.cause : 'unknown';
  const cause = diagnosed === 'unknown' ? undefined : diagnosed;
  const { title, why, hints } = messages.topics[cause ?? kind];
  const others = finding.parties.slice(1).map((party) => ({
    label: messages.label(party),
    source: party.source,
    backtrace: [...party.backtrace],
    instructions: party.at,
    hart: party.hart,
  }));
  return {
    id,
    kind,
    ...(cause && { cause }),
    ...(isInformation(finding) && { information: true }),
    ...(isFatal(finding) && kind !== 'panic' && { hangs: true }),
    title,
    summary: messages.summary(finding),
    why,
    hintCount: hints.length,
    frame: frame !== null && frame >= 0 ? frame : null,
    virtualAddress,
    processes: [...finding.processes],
    source,
    backtrace: [...finding.backtrace],
    instructions: finding.at,
    hart: finding.hart,
    ...(others.length > 0 && { label: messages.label(finding.parties[0]), others }),
  };
}

export function hintFor(topic: HintTopic, level: number): string | null {
  return messages.topics[topic].hints[level] ?? null;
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
