/** Remembers which code last did what to each frame, so that a bad state can be traced to a line. */

import type { KernelEntry } from './activity.ts';
import type { StoreRecord } from './deeds.ts';
import type { RefcountError } from './findings.ts';

export type Entry = 'map' | 'unmap' | 'increment' | 'decrement' | 'overwrite';

/** What one episode did to one frame. `excess` is the counter's change less the mappings'. */
type Account = Partial<Record<Entry, StoreRecord>> & { excess: number; reborn: boolean };

export interface Suspect {
  readonly slip: RefcountError;
  readonly deed: StoreRecord;
}

/** A frame's story since it was last allocated. */
interface Life {
  allocated?: StoreRecord;
  freed?: StoreRecord;
  counted?: StoreRecord;
  unmapped?: StoreRecord;
  /** The first episode that left its counter and its mappings at odds. */
  suspect?: Suspect;
  virtualAddress?: number;
  forked?: boolean;
}

export class Ledger {
  private readonly lives = new Map<number, Life>();
  private readonly books = new Map<KernelEntry, Map<number, Account>>();

  lifeOf(frame: number): Life {
    let life = this.lives.get(frame);
    if (!life) this.lives.set(frame, (life = {}));
    return life;
  }

  /** Only an episode that is watched from its start can be expected to balance. */
  open(episode: KernelEntry): void {
    const book = new Map<number, Account>();
    this.books.set(episode, book);
    episode.endings.push(() => {
      if (!this.books.delete(episode)) return;
      for (const [frame, account] of book) {
        const suspect = suspectIn(account);
        if (suspect) this.lifeOf(frame).suspect ??= suspect;
      }
    });
  }

  /** After a gap, what is remembered could blame the wrong line. */
  forget(): void {
    this.lives.clear();
    this.books.clear();
  }

  noteAllocation(frame: number, deed: StoreRecord): void {
    this.lives.set(frame, { allocated: deed });
    const account = this.accountOf(frame, deed);
    if (account) account.reborn = true;
  }

  noteFree(frame: number, deed: StoreRecord): void {
    this.lifeOf(frame).freed = deed;
    const account = this.accountOf(frame, deed);
    if (account) account.reborn = true;
  }

  noteCount(frame: number, change: number, deed: StoreRecord): void {
    const life = this.lifeOf(frame);
    const isRival = life.counted !== undefined && life.counted.episode !== deed.episode;
    // A value worked out from an earlier load is no longer one step from the counter.
    if (isRival && Math.abs(change) !== 1) this.enter(frame, 'overwrite', 0, deed);
    if (change === 0) return;
    life.counted = deed;
    this.enter(frame, change > 0 ? 'increment' : 'decrement', change, deed);
  }

  noteMap(frame: number, virtualAddress: number, deed: StoreRecord): void {
    const life = this.lifeOf(frame);
    life.virtualAddress = virtualAddress;
    life.forked ||= deed.episode?.operation === 'fork';
    this.enter(frame, 'map', -1, deed);
  }

  noteUnmap(frame: number, deed: StoreRecord): void {
    this.lifeOf(frame).unmapped = deed;
    this.enter(frame, 'unmap', 1, deed);
  }

  private enter(frame: number, entry: Entry, excess: number, deed: StoreRecord): void {
    const account = this.accountOf(frame, deed);
    if (!account) return;
    account[entry] = deed;
    account.excess += excess;
  }

  private accountOf(frame: number, { episode }: StoreRecord): Account | undefined {
    const book = episode && this.books.get(episode);
    let account = book?.get(frame);
    if (book && !account) book.set(frame, (account = { excess: 0, reborn: false }));
    return account;
  }
}

/** A frame's first and last owner are counted differently from one kernel to the next. */
function suspectIn(account: Account): Suspect | undefined {
  const { excess, reborn, map, unmap, increment, decrement, overwrite } = account;
  if (reborn || excess === 0) return undefined;
  if (overwrite) return { slip: 'overwritten', deed: overwrite };
  if (excess > 0 && unmap && !decrement) return { slip: 'missing-decrement', deed: unmap };
  if (excess > 0) return increment && { slip: 'spare-increment', deed: increment };
  if (map && !increment) return { slip: 'missing-increment', deed: map };
  return decrement && { slip: 'spare-decrement', deed: decrement };
}
