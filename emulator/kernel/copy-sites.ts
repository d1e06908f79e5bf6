import { callsIn } from '../inspect/code-scan.ts';
import type { DebugInfo } from '../inspect/dwarf/debug-info.ts';
import type { ElfSymbol } from '../inspect/elf.ts';
import { unlessDamaged } from '../inspect/byte-reader.ts';

interface CopySite {
  readonly address: number;
  /** A `move` is a call of `memmove`, which copies a page only if that is its length. */
  readonly kind: 'allocation' | 'move';
}

/** These allocate page tables or nothing, or never return. */
const NOT_COPYING = new Set(['walk', 'mappages', 'kalloc', 'panic', 'printf', 'exit', 'kexit']);
const MOVES = new Set(['memmove', 'memcpy']);

/**
 * The instructions, in `copyout` and all that it calls, that lead up to the copy of a page; or null
 * if they cannot be found. `copyout` itself runs for each byte of a pipe, too often for a hook.
 */
export function copySites(debug: DebugInfo): CopySite[] | null {
  const { elf } = debug;
  const copyout = elf.symbol('copyout');
  const inlined = unlessDamaged(() => inlinedAllocations(debug));
  if (!copyout || !inlined) return null;
  const entries = [copyout, elf.symbol('either_copyout') ?? copyout];
  const reached = new Set<ElfSymbol>(entries);
  const sites: CopySite[] = [];
  for (const caller of reached) {
    const calls = callsIn(elf, caller);
    for (const { callee } of calls) if (!NOT_COPYING.has(callee.name)) reached.add(callee);
    const allocations = [
      ...calls.filter(({ callee }) => callee.name === 'kalloc').map(({ address }) => address),
      ...inlined.filter(
        (address) => address >= caller.address && address < caller.address + caller.size,
      ),
    ];
    for (const address of allocations) sites.push({ address, kind: 'allocation' });

    // The page may come from the student's own allocator. One move is what copyout always does.
    const moves = calls.filter(({ callee }) => MOVES.has(callee.name));
    if (allocations.length > 0 || (entries.includes(caller) && moves.length === 1)) continue;
    for (const { address } of moves) sites.push({ address, kind: 'move' });
  }
  return sites;
}

function inlinedAllocations(debug: DebugInfo): number[] {
  const unit = debug.unitOf('kalloc');
  return debug
    .functions(unit ? [unit] : [])
    .filter(({ name, inlined }) => inlined && name === 'kalloc')
    .flatMap(({ ranges }) => ranges.map(({ start }) => start));
}
