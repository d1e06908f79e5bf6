/** Finds a process that waits for a sleep lock which will never be released. */

import type { ProcessRecord } from '../../kernel/process-table.ts';
import type { Party } from '../bug-facts.ts';
import { takerOf } from '../lock-takers.ts';
import { sleepingParty, isService } from '../parties.ts';
import type { RuleContext } from '../rule.ts';
import type { Wait } from './waits.ts';

/** `isDead`: no process at all can go on. Returns whether it reported one. */
export function checkSleepLocks(
  { kernel, suspect }: RuleContext,
  waits: readonly Wait[],
  processes: readonly ProcessRecord[],
  isDead: boolean,
): boolean {
  const { threads, variables } = kernel;
  const holderOf = ({ channel }: Wait): number => threads.read('sleeplock', channel, 'pid', 4);
  const onLocks = waits.filter(
    ({ what, channel }) => what === 'lock' && threads.read('sleeplock', channel, 'locked', 4),
  );
  const first = onLocks.at(-1);
  if (!first) return false;

  // Those who only queue behind the guilty are left out.
  let chain = [first];
  let holder: 'self' | 'cycle' | 'exited' | 'other' | undefined;
  while (!holder) {
    const pid = holderOf(chain[chain.length - 1]);
    const next = onLocks.find(({ process }) => process.pid === pid);
    const isAlive = processes.some((each) => each.pid === pid && each.state !== 'ZOMBIE');
    if (next && !chain.includes(next)) chain.push(next);
    else {
      chain = chain.slice(next ? chain.indexOf(next) : -1);
      holder = next ? (chain.length > 1 ? 'cycle' : 'self') : isAlive ? 'other' : 'exited';
    }
  }
  // A holder that sleeps for another reason is the one to explain.
  const other = waits.find(({ process }) => process.pid === holderOf(chain[0]));
  if (holder === 'other' && (!isDead || other?.what === 'other' || other?.what === 'disk'))
    return false;

  const waiters = chain.map(({ process, channel }) =>
    sleepingParty(kernel, process, 'waits', {
      skips: isService,
      subject: variables.lockName(channel),
    }),
  );
  const facts = {
    kind: 'lock-never-released',
    lock: waiters[0].subject ?? '',
    holder,
    stops: isDead,
  } as const;
  const offset = threads.offset('sleeplock', 'locked') ?? 0;
  suspect(
    facts,
    { processes: chain.map(({ process }) => process), parties: waiters },
    function* (past) {
      const takers: Party[] = [];
      for (const { channel } of chain) {
        const taker = yield* takerOf(kernel, past, channel + offset, waiters[0].at);
        if (taker) takers.push(taker);
      }
      return {
        facts,
        parties: holder === 'cycle' ? [...waiters, ...takers] : [...takers, ...waiters],
      };
    },
  );
  return true;
}
