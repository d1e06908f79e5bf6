import { cpSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { applyEdits, TRAP, VM } from '../support/mutations.ts';
import { CHECKOUT, scratchTree } from '../support/scratch.ts';

const SOLUTION = path.join(CHECKOUT, 'xv6/assignments/lazy/solution');

export function lazyTree() {
  const root = scratchTree();
  cpSync(SOLUTION, root, { recursive: true });
  return root;
}

/** The solution of `cow`, made lazy with the functions of `lazy`'s. */
export function lazyWithCow() {
  const root = scratchTree('solution');
  for (const file of ['kernel/proc.c', 'user/lazytest.c'])
    cpSync(path.join(SOLUTION, file), path.join(root, file));
  const source = readFileSync(path.join(SOLUTION, VM), 'utf8');
  const [present, ...demand] = ['walk_present', 'uvmdemand', 'walkaddr_demand'].map(
    (name) => new RegExp(`^\\w.*\\b${name}\\([^]*?^}\\n`, 'm').exec(source)![0],
  );
  return applyEdits(root, [
    ['Makefile', '$U/_cowtest', '$& $U/_lazytest'],
    ['kernel/defs.h', /$/, 'int uvmdemand(pagetable_t pagetable, uint64 va);\n'],
    [VM, '#include "defs.h"', '#include "spinlock.h"\n#include "proc.h"\n$&'],
    [VM, '// The physical address of the page', `${present}${demand.join('')}$&`],
    [VM, /walk_mapped\((\w+), va, "(uvmunmap|uvmcopy).*/g, 'walk_present($1, va); if (!pte) continue;'],
    [VM, /walkaddr(\(pagetable, srcva\)|\(pagetable, va\) == 0)/g, 'walkaddr_demand$1'],
    [TRAP, 'cause == SCAUSE_STORE_PAGE_FAULT', 'cause == 13 || $&'],
    [TRAP, /if \((uvmunshare.* < 0)\)/, 'if (uvmdemand(p->pagetable, r_stval()) < 0 && (cause == 13 || $1))'],
  ]);
}
