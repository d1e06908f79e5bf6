import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { readRecording } from '../../../electron/host/debug/recording-file.ts';
import { changedCode } from '../../../electron/host/machine/tree-facts.ts';
import { inSysinfo } from '../../emulator/bugs/buggy-kernel.ts';
import { xv6lab } from '../../support/cli.ts';
import { addProgram } from '../../support/edit-tree.ts';
import { applyEdits, SMALL_MEMORY } from '../../support/mutations.ts';
import { scratchFolder, scratchTree } from '../../support/scratch.ts';

const CODE = 'if (++calls == 3) {\nacquire(&tickslock);\nsleep(&calls, &tickslock);\n}';
const root = applyEdits(scratchTree(), [...SMALL_MEMORY, ...inSysinfo(CODE, 'int calls;')]);
addProgram(root, 'spin', 'for (;;);');
addProgram(root, 'crash', '*(volatile int *)0 = 1;');
addProgram(root, 'probe', 'if (fork() == 0) *(volatile int *)0 = 1;\nwait(0);');

async function run(commands: string[], ...options: string[]) {
  const file = path.join(scratchFolder(), 'findings.json');
  const script = commands.flatMap((command) => ['--exec', command]);
  const result = await xv6lab(['run', root, ...script, '--findings', file, ...options]);
  return { ...result, findings: JSON.parse(readFileSync(file, 'utf8')) };
}

test('a proved hang ends the run with no time-out, and is recorded at its moment', async () => {
  const recording = path.join(scratchFolder(), 'hang.xv6run');
  const { status, stderr, findings } = await run(
    ['sysinfo', 'sysinfo', 'sysinfo'],
    '--record',
    recording,
  );
  expect(status).toBe(1);
  expect(findings).toMatchObject([
    {
      kind: 'endless-sleep',
      severity: 'error',
      message: expect.stringContaining('sleeps on calls'),
      function: 'sys_sysinfo',
      file: 'kernel/sysproc.c',
      others: [{ function: 'main', file: 'user/sysinfo.c' }],
    },
  ]);
  expect(stderr).toContain(
    `kernel/sysproc.c:${findings[0].line}: error: A process sleeps for ever`,
  );
  expect(stderr).toContain(findings[0].hints[2]);
  expect(await readRecording(recording)).toMatchObject({ at: findings[0].instructions });
});

test('only --sanitize finds a race, and then the run fails', async () => {
  expect(await run(['sysinfo', 'sysinfo'])).toMatchObject({ status: 0, findings: [] });
  expect(await run(['sysinfo', 'sysinfo'], '--sanitize', '--language', 'fa')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('رقابت'),
    findings: [{ kind: 'data-race', function: 'sys_sysinfo' }],
  });
});

test("a program's crash fails only a sanitized run, and that of a test's child never does", async () => {
  const crash = { kind: 'user-crash', file: 'user/crash.c', line: 4, severity: 'error' };
  expect(await run(['crash'])).toMatchObject({ status: 0, findings: [crash] });
  expect(await run(['crash'], '--sanitize')).toMatchObject({ status: 1, findings: [crash] });
  expect(await run(['probe'], '--sanitize')).toMatchObject({
    status: 0,
    findings: [{ severity: 'information' }],
  });
});

test('a time-out says what each hart and process was doing', async () => {
  const { status, stderr, findings } = await run(['spin'], '--timeout', '8', '--harts', '2');
  expect([status, findings]).toEqual([1, []]);
  expect(stderr).toMatch(/Hart \d runs the (program of|kernel for) spin \(pid 3\)/);
  expect(stderr).toMatch(/sh \(pid 2\) waits for a child, at wait \(kernel\/proc.c:\d+\)/);
});

test('a function is changed by a line that is added or removed, but not by layout or its neighbours', () => {
  const before = 'int a(void)\n{\n  one();\n  two();\n}\nint b(void)\n{\n  three();\n}\n';
  expect(changedCode(before, before.replace('  one();', '\tone( ); // first')).functions).toEqual(
    [],
  );
  expect(changedCode(before, before.replace('  one();\n', '')).functions).toEqual([[1, 4]]);
  expect(changedCode(before, before.replace('int b', 'int n;\nint b')).functions).toEqual([]);
});
