import { it } from 'vitest';
import { explainCrash } from '../../../electron/host/explain/crashes.ts';
import type { BuildProducts } from '../../../electron/host/toolchain/core/types.ts';
import { Timeline } from '../../../emulator/debug/timeline/timeline.ts';
import { Tracer } from '../../../emulator/debug/timeline/tracer.ts';
import { FRAME_ROLES } from '../../../emulator/kernel/address-spaces.ts';
import type { CowEvent } from '../../../emulator/kernel/copies.ts';
import { Inspector } from '../../../emulator/kernel/heatmap/inspector.ts';
import { KernelModel } from '../../../emulator/kernel/model.ts';
import type { MachineOptions } from '../../../emulator/machine.ts';
import { Guest, HAS_GCC } from '../../support/guest.ts';

/** An inspector whose scans also have the timeline's counts and copies, as the window's do. */
export class Heatmap extends Inspector {
  private readonly timeline = new Timeline();
  private lastScan = 0;

  constructor(private readonly model: KernelModel) {
    super(model);
    new Tracer(model, this.timeline);
  }

  override scan() {
    const [since, now] = [this.lastScan, this.model.machine.instructions];
    this.lastScan = now;
    const scan = super.scan();
    const counters = { ...scan.counters, ...this.timeline.countsAt(now) };
    return { ...scan, counters, copies: this.timeline.copies(since, now, 256) };
  }
}

export type MemoryScan = ReturnType<Heatmap['scan']>;

export function inspected(products: BuildProducts, options: Partial<MachineOptions> = {}) {
  const guest = new Guest(products, options);
  const crashes: (ReturnType<typeof explainCrash> & { output: string })[] = [];
  const events: CowEvent[] = [];
  const model = new KernelModel(guest.machine, guest.kernel);
  model.crashes.crashed.listen((crash) =>
    crashes.push({ ...explainCrash(crash), output: guest.output }),
  );
  model.copies.unshared.listen((event) => events.push(event));
  return { guest, crashes, events, model, inspector: new Heatmap(model) };
}

export function roleCounts({ roles }: MemoryScan) {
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

/** Runs `STAGES`, added as `stages`, and scans each stage once every process sleeps. */
export function scanStages({ guest, inspector }: ReturnType<typeof inspected>): MemoryScan[] {
  const scans = Array.from({ length: 6 }, (_, stage) => {
    guest.exec(stage === 0 ? 'stages' : '', new RegExp(`@${stage}\n`));
    return settledScan({ guest, inspector });
  });
  guest.exec('');
  return scans;
}

/** A scan with every process asleep, holding the copies made on the way there. */
export function settledScan({
  guest,
  inspector,
}: Pick<ReturnType<typeof inspected>, 'guest' | 'inspector'>): MemoryScan {
  const scans: MemoryScan[] = [];
  guest.runUntil(() => {
    scans.push(inspector.scan());
    return scans.at(-1)!.processes.every(({ state }) => state === 'SLEEPING');
  });
  return { ...scans.at(-1)!, copies: scans.flatMap(({ copies }) => copies) };
}

/** How many faults and copies were counted from one scan to another. */
export function counted(before: MemoryScan, after: MemoryScan) {
  return {
    faults: after.counters.cowFaults - before.counters.cowFaults,
    copies: after.counters.copied - before.counters.copied,
  };
}
