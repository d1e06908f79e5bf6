import type { Crash } from '../../kernel/crashes.ts';
import type { KernelModel } from '../../kernel/model.ts';
import type { Past } from '../../kernel/past.ts';
import type { Diagnosis, Party } from '../bug-facts.ts';
import { type PartyOptions, sourceIn } from '../parties.ts';
import type { AuditOptions } from '../rule.ts';
import type { Origin } from './origin.ts';

/** What the search for a crash's cause starts from. */
export interface Scene {
  readonly kernel: KernelModel;
  readonly options: AuditOptions;
  readonly past: Past;
  readonly crash: Crash;
  /** The code that trapped, or called `panic`. */
  readonly stopped: Party;
}

export interface Explanation {
  readonly diagnosis: Diagnosis;
  readonly parties: readonly Party[];
}

export function lookingPast(party: Party, skips: PartyOptions['skips']): Party {
  const source = sourceIn(party.backtrace, skips);
  const isCaller = party.role === 'stopped' && source !== party.source;
  return { ...party, source, role: isCaller ? 'called' : party.role };
}

/** Junk or an overwritten stack explains whatever it led to. */
export function explainDamage(
  damage: Pick<Origin & { party: Party }, 'kind' | 'party'>,
  user: Party,
): Explanation {
  const { kind, party } = damage;
  if (kind === 'smashed') return { diagnosis: { cause: 'smashed-stack' }, parties: [party, user] };
  const cause = kind === 'freed' ? 'freed-page' : 'unwritten-page';
  // Where one function has both, the use is the line that is out of place.
  const isSame = party.source?.function === user.source?.function;
  return { diagnosis: { cause }, parties: isSame ? [user, party] : [party, user] };
}

export function damageIn(origins: readonly Origin[]): (Origin & { party: Party }) | undefined {
  return origins.find((origin) => 'party' in origin);
}
