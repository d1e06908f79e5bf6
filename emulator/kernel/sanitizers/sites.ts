/** What each load and store of the kernel is for, as far as its code tells. */

import type { Instruction } from '../../cpu/decode.ts';
import { codeOf } from '../../inspect/code-scan.ts';
import type { ElfFile, ElfSymbol } from '../../inspect/elf.ts';
import { RAM_BASE } from '../../view.ts';

export enum Site {
  plain = 0,
  /** Bookkeeping of locks and harts, which is most of all accesses. */
  ignored,
  /** An atomic instruction that takes a spin lock if it finds it free. */
  takesLock,
  /** A store in `release`, one of which frees the lock. */
  releasesLock,
  /** A store in `acquiresleep` or `releasesleep`. */
  inSleepLock,
  /** It does without a lock on purpose. */
  lockFree,
  /** In a function such as `memmove`, which goes through memory from byte to byte. */
  string,
}

const BOOKKEEPING = /^((push|pop)_off|holding|my(cpu|proc)|cpuid|swtch|init(sleep)?lock)$/;
const STRINGS = /^(mem(set|move|cpy)|(safe)?strn?cpy|copyinstr)$/;
/** These are wanted most when a lock is stuck, so they take none. */
const LOCK_FREE = /^(procdump|panic|holdingsleep)$/;

export class Sites {
  /** By the instruction's offset in RAM, halved. */
  readonly kinds: Uint8Array;
  /** Whether `acquire` takes a lock in a way that is understood. */
  readonly seesLocks: boolean;

  constructor(elf: ElfFile, imageBytes: number) {
    this.kinds = new Uint8Array(imageBytes / 2);
    let seesLocks = false;
    for (const symbol of elf.symbols.filter(
      ({ kind, name }) => kind === 'function' || name === 'swtch',
    )) {
      const code = codeOf(elf, { ...symbol, size: symbol.size || SWTCH_BYTES });
      for (const [index, [address, instruction]] of code.entries()) {
        if (!('size' in instruction.meaning)) continue;
        const isFenced = [index - 1, index + 1].some(
          (near) => code[near]?.[1].meaning.kind === 'fence',
        );
        const kind = kindOf(symbol, instruction, isFenced);
        this.kinds[(address - RAM_BASE) >> 1] = kind;
        seesLocks ||= kind === Site.takesLock && symbol.name === 'acquire';
      }
    }
    this.seesLocks = seesLocks;
  }
}

/** It saves and loads fourteen registers, and its symbol may have no size. */
const SWTCH_BYTES = 28 * 4;

function kindOf({ name }: ElfSymbol, { meaning, rs2 }: Instruction, isFenced: boolean): Site {
  const isSwap = meaning.kind === 'amo' && meaning.operation === 'swap';
  if ((isSwap && rs2 !== 0) || (meaning.kind === 'sc' && name === 'acquire')) return Site.takesLock;
  if (name === 'release') return meaning.kind === 'load' ? Site.ignored : Site.releasesLock;
  if (name === 'acquire' || BOOKKEEPING.test(name)) return Site.ignored;
  if (/^(acquire|release)sleep$/.test(name))
    return meaning.kind === 'store' ? Site.inSleepLock : Site.ignored;
  const isAtomic = isFenced || (meaning.kind !== 'load' && meaning.kind !== 'store');
  if (isAtomic || LOCK_FREE.test(name)) return Site.lockFree;
  return STRINGS.test(name) ? Site.string : Site.plain;
}
