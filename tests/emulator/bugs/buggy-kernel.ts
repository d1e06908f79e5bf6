/** Builds our kernel with a bug in it, runs it as `xv6lab run` does, and checks the explanation. */
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'vitest';
import { persian } from '../../../electron/host/explain/bugs/summary.fa.ts';
import { describeFinding } from '../../../electron/host/explain/findings.ts';
import { readCode, readPrograms } from '../../../electron/host/machine/build-files.ts';
import { TerminalRun } from '../../../electron/host/machine/terminal-run.ts';
import { readTreeFacts } from '../../../electron/host/machine/tree-facts.ts';
import { parseElf } from '../../../emulator/inspect/elf.ts';
import { addProgram, editFile } from '../../support/edit-tree.ts';
import { buildGuest, TOOLCHAINS } from '../../support/guest.ts';
import { type Edit, SMALL_MEMORY } from '../../support/mutations.ts';
import { scratchTree } from '../../support/scratch.ts';

export interface Scenario {
  readonly edits?: readonly Edit[];
  /** The body of `main` in a program called `try`, which is then the command. */
  readonly program?: string;
  readonly commands?: readonly string[];
  readonly sanitize?: boolean;
  readonly harts?: number;
  /** Whether the auditor is told which lines differ from the starter's. */
  readonly knowsChanges?: boolean;
  readonly toolchain?: 'embedded' | 'host';
  readonly base?: 'starter' | 'solution';
}

export interface Bug extends Scenario {
  readonly name: string;
  /** The finding's `cause`, or else its `kind`. */
  readonly topic: string;
  readonly says: RegExp;
  /** The function to look at first, and a part of the line. */
  readonly at: readonly [name: string, code: string];
  /** The functions of the other parties. */
  readonly others?: readonly string[];
}

/** Far more than any of these runs takes, and the same on every computer. */
const MAX_GUEST_SECONDS = 60;

/** Runs `code` at the start of the system call `sysinfo`. `globals` go before that function. */
export const inSysinfo = (code: string, globals = ''): Edit[] => [
  ['kernel/sysproc.c', 'uint64 sys_sysinfo(void)\n{\n', `${globals}\n$&${code}\n`],
];

/** GCC's builds are not cached, so it builds only every `step`th case. */
export const withToolchains = <Case>(cases: readonly Case[], step = 8) =>
  TOOLCHAINS.flatMap((toolchain) =>
    cases
      .filter((_, index) => toolchain === 'embedded' || index % step === 0)
      .map((each) => ({ ...each, toolchain })),
  );

export async function runScenario(scenario: Scenario) {
  const { edits = [], program, sanitize, harts = 3, knowsChanges, base, toolchain } = scenario;
  const root = scratchTree(base);
  for (const edit of [...SMALL_MEMORY, ...edits]) editFile(root, ...edit);
  editFile(root, 'Makefile', ' -Werror', '');
  if (program !== undefined) addProgram(root, 'try', program);
  const products = await buildGuest(root, toolchain);
  const programs = await readPrograms(products);
  const facts = await readTreeFacts(root, await readCode(root), Object.keys(programs));
  const options = { ...products.board, harts, seed: 0, disk: readFileSync(products.disk) };
  let output = '';
  const write = (data: Uint8Array) => void (output += Buffer.from(data).toString());
  const audit = { ...facts, changed: knowsChanges ? facts.changed : undefined, sanitize };
  const kernel = parseElf(readFileSync(products.kernel));
  const run = new TerminalRun(kernel, options, write, { programs, audit });
  const guard = setInterval(() => {
    if (run.machine.time > MAX_GUEST_SECONDS * 1e7) run.end({ kind: 'timeout' });
  }, 10);
  const ending = await run.runScript(scenario.commands ?? [program ? 'try' : 'sysinfo']);
  clearInterval(guard);
  run.close();
  const raw = run.audit!.findings;
  const lineAt = ({ file, line }) =>
    readFileSync(path.join(root, file), 'utf8').split('\n')[line - 1];
  return {
    root,
    run,
    ending: ending.kind,
    output,
    raw,
    findings: raw.map(describeFinding),
    lineAt,
  };
}

/** The bug must be the first finding. Returns how the run ended. */
export async function expectExplained(bug: Bug) {
  const { findings, raw, lineAt, ending, output } = await runScenario(bug);
  const [first] = findings;
  expect(first, output).toBeDefined();
  const seen = {
    topic: first.cause ?? first.kind,
    summary: first.summary,
    at: [first.source?.function, first.source?.line && lineAt(first.source)],
    others: (first.others ?? []).map(({ source }) => source?.function),
  };
  expect(seen, first.summary).toEqual({
    topic: bug.topic,
    summary: expect.stringMatching(bug.says),
    at: [bug.at[0], expect.stringContaining(bug.at[1])],
    others: expect.arrayContaining([...(bug.others ?? [])]),
  });
  const translated = persian.summary(raw[0]);
  expect(translated).toContain(`${first.source?.file}:${first.source?.line}`);
  expect(translated).not.toMatch(/undefined|\bthe\b/);
  return ending;
}
