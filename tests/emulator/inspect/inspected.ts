import { it } from 'vitest';
import { explainCrash } from '../../../electron/host/explain/crashes.ts';
import type { BuildProducts } from '../../../electron/host/toolchain/types.ts';
import {
  type CowEvent,
  type Crash,
  FRAME_ROLES,
  Inspector,
  type Survey,
} from '../../../emulator/inspect/inspector.ts';
import type { MachineOptions } from '../../../emulator/machine.ts';
import { Guest, HAS_GCC } from '../../support/guest.ts';

export function inspected(products: BuildProducts, options: Partial<MachineOptions> = {}) {
  const guest = new Guest(products, options);
  const crashes: (ReturnType<typeof explainCrash> & { output: string })[] = [];
  const onCrash = (crash: Crash) => crashes.push({ ...explainCrash(crash), output: guest.output });
  const events: CowEvent[] = [];
  const onCow = (event: CowEvent) => events.push(event);
  const inspector = new Inspector(guest.machine, guest.kernel, { onCrash, onCow });
  return { guest, crashes, events, inspector };
}

export function roleCounts({ roles }: Survey) {
  const counts = new Array<number>(FRAME_ROLES.length).fill(0);
  for (const role of roles) counts[role]++;
  return Object.fromEntries(FRAME_ROLES.map((role, index) => [role, counts[index]]));
}

/** Leaves a skipped test in the report where GCC is missing. */
export function reportMissingGcc() {
  if (!HAS_GCC) it.skip('NOT RUN: the same with GCC, as riscv64-unknown-elf-gcc is not installed');
}

/**
 * A program for `addProgram` that prints `@N` at each stage and waits for Enter:
 * 0 with 100 pages of its own, 1 in its child, 2 after a store by the child, 3 after a `read` by the
 * child, 4 when the child is gone, and 5 after a store by the parent.
 */
export const STAGES = `
#define STAGE(n) (write(1, "@" #n "\\n", 3), read(0, &key, 1))
char key = 0;
int ends[2];
volatile char *pages = sbrk(100 * 4096);
for (int page = 0; page < 100; page++) pages[page * 4096] = 1;
pipe(ends);
write(ends[1], "x", 1);
STAGE(0);
int pid = fork();
*(volatile char *)&key = 0;
if (pid == 0) {
  STAGE(1);
  pages[0] = 2;
  STAGE(2);
  read(ends[0], (char *)pages + 4096, 1);
  STAGE(3);
  exit(0);
}
wait(0);
STAGE(4);
pages[2 * 4096] = 3;
STAGE(5);
`;

/** Runs `STAGES`, added as `stages`, and surveys each stage once every process sleeps. */
export function surveyStages({ guest, inspector }: ReturnType<typeof inspected>): Survey[] {
  const surveys = Array.from({ length: 6 }, (_, stage) => {
    guest.exec(stage === 0 ? 'stages' : '', new RegExp(`@${stage}\n`));
    return settledSurvey({ guest, inspector });
  });
  guest.exec('');
  return surveys;
}

/** A survey with every process asleep, holding the copies made on the way there. */
export function settledSurvey({
  guest,
  inspector,
}: Pick<ReturnType<typeof inspected>, 'guest' | 'inspector'>): Survey {
  const surveys: Survey[] = [];
  guest.runUntil(() => {
    surveys.push(inspector.survey());
    return surveys.at(-1)!.processes.every(({ state }) => state === 'SLEEPING');
  });
  return { ...surveys.at(-1)!, copies: surveys.flatMap(({ copies }) => copies) };
}

/** How many faults and copies were counted from one survey to another. */
export function counted(before: Survey, after: Survey) {
  return {
    faults: after.counters.cowFaults - before.counters.cowFaults,
    copies: after.counters.copied - before.counters.copied,
  };
}
