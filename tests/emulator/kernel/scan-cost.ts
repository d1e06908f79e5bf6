/** Measures what the inspector costs: `npx tsx tests/emulator/kernel/scan-cost.ts`. */
import { Inspector } from '../../../emulator/kernel/heatmap/inspector.ts';
import { KernelModel } from '../../../emulator/kernel/model.ts';
import { addProgram } from '../../support/edit-tree.ts';
import { buildGuest, Guest } from '../../support/guest.ts';
import { scratchTree } from '../../support/scratch.ts';

const ROUNDS = 9;
const SCAN_INTERVAL_MS = 100;
const WORKLOADS = {
  bigfork:
    'sbrk(21845 * 4096); for (int i = 0; i < 15; i++) { if (fork() == 0) exit(0); wait(0); }',
  forks: `volatile char *pages = sbrk(8 * 4096);
    for (int i = 0; i < 1500; i++) {
      if (fork() == 0) { for (int page = 0; page < 8; page++) pages[page * 4096] = 1; exit(0); }
      wait(0);
    }`,
  pipes: `int ends[2]; char bytes[64]; pipe(ends);
    for (int i = 0; i < 20000; i++) { write(ends[1], bytes, 64); read(ends[0], bytes, 64); }`,
};

/** Processor time in milliseconds, which other programs disturb less than they do the clock. */
function timed(work: () => unknown) {
  const start = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1000;
}

const median = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1];
const ms = (value: number) => `${value.toFixed(2)} ms`;

const root = scratchTree('solution');
for (const [name, body] of Object.entries(WORKLOADS)) addProgram(root, name, body);
const products = await buildGuest(root);
const [plain, watched] = [new Guest(products), new Guest(products)];

let inspector!: Inspector;
console.log(
  'start-up, cold:',
  ms(
    timed(() => {
      const model = new KernelModel(watched.machine, watched.kernel);
      model.crashes.crashed.listen(console.log);
      inspector = new Inspector(model);
    }),
  ),
);
plain.boot();
watched.boot();
const scan = () => timed(() => inspector.scan());

const forked: number[] = [];
const freed: number[] = [];
for (let round = 0; round < ROUNDS; round++) {
  watched.exec('cowtest -s', /Enter\n/);
  forked.push(scan());
  watched.exec('\n');
  freed.push(scan());
}
console.log('scan after 21,845 frames are taken and shared:', ms(median(forked)));
console.log('scan after they are freed:', ms(median(freed)));
console.log('scan when idle:', ms(median(Array.from({ length: 201 }, scan))));

let due = 0;
watched.onSlice = () => {
  if (performance.now() < due) return;
  inspector.scan();
  due = performance.now() + SCAN_INTERVAL_MS;
};
for (const name of Object.keys(WORKLOADS)) {
  // The two take turns, and the first round only warms them up.
  const rounds = Array.from({ length: ROUNDS + 1 }, () =>
    [plain, watched].map((guest) => timed(() => guest.exec(name))),
  ).slice(1);
  const [without, within] = [0, 1].map((side) => median(rounds.map((round) => round[side])));
  console.log(
    `${name}: ${ms(without)} alone, ${ms(within)} inspected (${((within / without - 1) * 100).toFixed(1)}%)`,
  );
}
