/**
 * How much the live auditor slows a guest: `npx tsx tests/emulator/rules/audit-cost.ts`.
 * Two machines run the same work slice by slice in turn, so a busy computer slows both alike.
 */
import { rmSync } from 'node:fs';
import { Inspector } from '../../../emulator/kernel/heatmap/inspector.ts';
import { KernelModel } from '../../../emulator/kernel/model.ts';
import { Auditor } from '../../../emulator/rules/auditor.ts';
import { addProgram } from '../../support/edit-tree.ts';
import { buildGuest, Guest } from '../../support/guest.ts';
import { scratchTree } from '../../support/scratch.ts';

const PROGRAMS = {
  forks: 'for (int i = 0; i < 30000; i++) { if (fork() == 0) exit(0); wait(0); }',
  faults: `char *pages = sbrk(2000 * 4096);
    for (int i = 0; i < 120; i++) {
      if (fork() == 0) { for (int page = 0; page < 2000; page++) pages[page * 4096] = 1; exit(0); }
      wait(0);
    }`,
  calls: 'for (int i = 0; i < 1000000; i++) getpid();',
};
const SLICE = 4_000_000;

function cpuSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

const root = scratchTree('solution');
for (const [name, body] of Object.entries(PROGRAMS)) addProgram(root, name, body);
const products = await buildGuest(root);
const guests = [false, true].map((isAudited) => {
  const guest = new Guest(products);
  // The window always has an inspector on the machine.
  const model = new KernelModel(guest.machine, guest.kernel);
  new Inspector(model);
  model.crashes.crashed.listen(console.log);
  const auditor = isAudited ? new Auditor(model) : undefined;
  guest.onSlice = () => model.poll();
  return { guest: guest.boot(), model, auditor };
});

const commands =
  process.argv.length > 2
    ? process.argv.slice(2)
    : ['regress', 'cowtest', ...Object.keys(PROGRAMS)];
// The first command only lets the JavaScript engine compile the code that is measured.
for (const [round, command] of ['cowtest', ...commands].entries()) {
  const seconds = [0, 0];
  const start = guests[0].guest.output.length;
  for (const { guest } of guests) guest.type(`${command}\n`);
  for (let turn = 0; !guests[0].guest.output.slice(start).endsWith('$ '); turn++) {
    for (const index of turn % 2 ? [1, 0] : [0, 1]) {
      const { guest, model } = guests[index];
      const before = cpuSeconds();
      const result = guest.machine.run(SLICE);
      model.poll();
      if (result === 'idle') guest.machine.skipTo(guest.machine.nextEventTime() ?? 0);
      seconds[index] += cpuSeconds() - before;
    }
  }
  if (round === 0) continue;
  const [plain, audited] = seconds;
  const slower = `${((audited / plain - 1) * 100).toFixed(0)}%`;
  console.log(
    `${command}: ${plain.toFixed(2)} s, audited ${audited.toFixed(2)} s, ${slower} slower`,
  );
}
console.log(
  'Findings:',
  guests[1].auditor?.findings.map(({ kind, severity }) => `${severity} ${kind}`),
);
rmSync(root, { recursive: true });
