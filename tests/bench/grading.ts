/**
 * Grades N distinct submissions with the real command and an empty cache, and prints the time and
 * the memory of its whole process tree. `npx tsx tests/bench/grading.ts [N] [grade's options]`,
 * after `npm run build`.
 */
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import {
  edited,
  flat,
  merged,
  PDF,
  solution,
  under,
  writeFiles,
  zipOf,
} from '../electron/host/grading/submissions.ts';
import { type Edit, MUTATIONS } from '../support/mutations.ts';
import { CHECKOUT, scratchFolder } from '../support/scratch.ts';

const SAMPLE_MS = 250;
const MiB = 2 ** 20;

/** Every tenth submission is one of these, in turn. */
const TROUBLES: Edit[][] = [
  [['kernel/main.c', /kinit\(\);/, 'for (volatile int turns = 0; ; turns++) ;']],
  [['kernel/vm.c', /$/, 'int broken = ;\n']],
  [['kernel/main.c', /scheduler\(\);/, 'for (;;) printf("again\\n");']],
  [['user/cowtest.c', /\bmain\([^)]*\)\s*\{/, '$& for (volatile int turns = 0; ; turns++) ;']],
];

/** Three in ten are right, and six have one of the mistakes that real solutions make. */
function editsFor(index: number): readonly Edit[] {
  const mistakes = Object.values(MUTATIONS);
  const [round, place] = [Math.floor(index / 10), index % 10];
  if (place === 3) return TROUBLES[round % TROUBLES.length];
  return place < 3 ? [] : mistakes[(round * 6 + place - 4) % mistakes.length].edits;
}

/** A line in `riscv.h` makes the whole kernel compile anew, and the array makes it another kernel. */
function submission(index: number): Promise<Buffer> {
  const files = edited(
    ...editsFor(index),
    ['kernel/riscv.h', /$/, `#define SUBMISSION ${index}\n`],
    ['kernel/defs.h', /$/, `// Submission ${index}.\n`],
    ['kernel/kalloc.c', /$/, `char submission[${index + 1}] = {1};\n`],
  );
  const shapes = [under('hw3/', files), files, flat(files), under('xv6/', merged(solution, files))];
  return zipOf(shapes[index % shapes.length], { 'report.pdf': PDF });
}

/** Resident memory, in which the pages that compilers share count once for each of them. */
async function memoryUnder(root: number): Promise<number> {
  const { stdout } = await promisify(execFile)('ps', ['-A', '-o', 'pid=,ppid=,rss=']);
  const all = stdout
    .trim()
    .split('\n')
    .map((line) => line.trim().split(/\s+/).map(Number));
  const family = new Set([root]);
  for (const member of family)
    for (const [pid, parent] of all) if (parent === member) family.add(pid);
  return all.reduce((sum, [pid, , kibibytes]) => sum + (family.has(pid) ? kibibytes * 1024 : 0), 0);
}

function sizeOf(folder: string): number {
  const names = readdirSync(folder, { recursive: true });
  return names.reduce(
    (sum: number, name) => sum + statSync(path.join(folder, String(name))).size,
    0,
  );
}

const [count = '100', ...options] = process.argv.slice(2);
const scratch = scratchFolder();
const [folder, out, home] = ['submissions', 'out', 'home'].map((name) => path.join(scratch, name));
try {
  for (let index = 0; index < Number(count); index++)
    writeFiles(folder, { [`${40010000 + index}_hw3.zip`]: await submission(index) });

  const start = performance.now();
  const child = spawn(
    process.execPath,
    [path.join(CHECKOUT, 'dist', 'cli.js'), 'grade', folder, '--out', out, ...options],
    {
      env: { ...process.env, XV6LAB_HOME: home, XV6LAB_BUILD_STORE: '' },
      stdio: ['ignore', 'ignore', 'inherit'],
    },
  );
  let end: number | undefined;
  const exited = once(child, 'exit').finally(() => (end = performance.now()));
  const samples: { at: number; bytes: number }[] = [];
  for (; end === undefined; await sleep(SAMPLE_MS))
    samples.push({ at: performance.now() - start, bytes: await memoryUnder(child.pid!) });
  const [status] = await exited;
  if (status !== 0) throw new Error(`xv6lab grade exited with ${status}.`);

  const took = end - start;
  const { submissions } = JSON.parse(readFileSync(path.join(out, 'grades.json'), 'utf8')) as {
    submissions: { score: number | null; maxScore: number | null }[];
  };
  const scored = submissions.filter(({ score }) => score !== null);
  const full = scored.filter(({ score, maxScore }) => score === maxScore);
  const peaks = Array.from({ length: 10 }, (_, tenth) => {
    const within = samples.filter(({ at }) => Math.floor((at / took) * 10) === tenth);
    return Math.round(Math.max(0, ...within.map(({ bytes }) => bytes)) / MiB);
  });
  console.log(`${availableParallelism()} cores of ${cpus()[0].model}, Node ${process.version}`);
  console.log(`${submissions.length} submissions: ${scored.length} scored, ${full.length} in full`);
  console.log(`Wall time: ${(took / 1000).toFixed(0)} s (${(took / 60_000).toFixed(1)} min)`);
  console.log(`Peak memory in each tenth of the run, MiB: ${peaks.join(' ')}`);
  console.log(
    `Left on disk, MiB: cache ${(sizeOf(home) / MiB).toFixed(0)}, reports ${(sizeOf(out) / MiB).toFixed(0)}`,
  );
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
