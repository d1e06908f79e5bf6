import { expect, test } from 'vitest';
import { editFile } from '../../../support/edit-tree.ts';
import { smallTree } from '../../../emulator/debug/debugged.ts';
import { DebuggedLab, lineOf } from './debugged-lab.ts';

const root = smallTree();
const at = (file: string, text: string) => ({
  file,
  line: lineOf(root, file, text),
  process: null,
});

test('with no machine, breakpoints are kept and the rest is refused with the cause', async () => {
  const lab = await DebuggedLab.open(root);
  const breakpoints = [at('kernel/vm.c', 'memmove(copy')];
  expect(await lab.request('debug.setBreakpoints', { breakpoints })).toMatchObject([
    { actualLine: null },
  ]);
  await expect(lab.request('debug.stack', { hart: 0 })).rejects.toThrow('No machine has booted');
  await lab.request('workspace.close', {});
  expect(await lab.request('debug.state', {})).toMatchObject({ breakpoints: [], status: null });
});

test('a breakpoint survives a rebuild, and its stop can be inspected', async () => {
  const lab = await DebuggedLab.open(root);
  const breakpoint = { ...at('kernel/vm.c', 'void *copy = kalloc'), process: 'sh' };
  await lab.request('debug.setBreakpoints', { breakpoints: [breakpoint] });
  await lab.request('machine.run', {});
  await lab.type('echo\n');
  const first = await lab.stopped();
  editFile(root, 'kernel/string.c', /$/, '\nint padding(int x) { return x * x + 12345; }\n');
  await lab.request('machine.run', {});
  await lab.type('echo\n');
  const stop = await lab.stopped();
  expect(stop).toMatchObject({
    reason: 'breakpoint',
    location: { function: 'uvmunshare', line: breakpoint.line },
  });
  expect(stop.location.address).not.toBe(first.location.address);
  expect((await lab.request('debug.state', {})).breakpoints).toEqual([
    { ...breakpoint, actualLine: breakpoint.line },
  ]);
  const { scope } = stop;
  const { hart } = scope;
  expect(lab.machine!.state).toBe('paused');
  expect(lab.status!.harts[hart]).toMatchObject({ mode: 'supervisor', process: { name: 'sh' } });

  const stack = await lab.request('debug.stack', { hart });
  expect([stack[0].program, stack.at(-1)]).toMatchObject([
    null,
    { program: 'sh', function: 'main' },
  ]);
  const locals = await lab.request('debug.variables', { scope, group: 'locals' });
  expect(locals.find(({ name }) => name === 'pte')).toMatchObject({
    type: 'pte_t *',
    note: expect.stringMatching(/^0x80\w+000 V R U .*bit8$/),
  });

  const globals = await lab.request('debug.variables', { scope, group: 'globals' });
  expect(globals.find(({ name }) => name === 'proc')).toMatchObject({
    childCount: 64,
    value: '[…]',
  });
  const children = (expression: string, start = 0) =>
    lab.request('debug.children', { scope, expression, start });
  const members = await children((await children('proc'))[0].expression);
  expect(members.find(({ name }) => name === 'name')).toMatchObject({
    value: '"init"',
    expression: 'proc[0].name',
  });
  const entries = await children('proc[0].pagetable', 255);
  expect([entries.length, entries[0].name, entries[1].note]).toEqual([100, '[255]', 'not valid']);
  expect(await lab.evaluate(entries[0].expression)).toMatchObject({
    value: entries[0].value,
    note: expect.stringMatching(/ V$/),
  });

  const { general, csrs } = await lab.request('debug.registers', { hart });
  const note = (name: string) => [...general, ...csrs].find((each) => each.name === name)!.note;
  expect(note('pc')).toMatch(/^\w+\+\d+$/);
  expect(note('scause')).toMatch(/^store page fault at 0x/);
  expect(note('satp')).toMatch(/^Sv39, root at 0x80/);
  const { lines, current } = await lab.request('debug.disassemble', { scope });
  expect(lines[current!].address).toBe(stop.location.address);
  expect(lines.map(({ text }) => text)).toContainEqual(
    expect.stringMatching(/^jalr? ra, .* <kalloc>$/),
  );

  const { address } = await lab.evaluate('proc[0].name');
  const name = await lab.request('debug.memory', { scope, address: address!, length: 4 });
  expect(String.fromCharCode(...(name as number[]))).toBe('init');
  expect(
    await lab.request('debug.memory', { scope: null, address: '0x7fffffff', length: 2 }),
  ).toEqual([null, expect.any(Number)]);
  const { pid } = lab.status!.harts[hart].process!;
  const virtualAddress = Number((await lab.evaluate('$stval')).value);
  const walk = await lab.request('debug.walk', { pid, virtualAddress });
  expect(walk[2].address).toBe((await lab.evaluate('pte')).value);

  await lab.request('debug.setBreakpoints', { breakpoints: [] });
  const watch = await lab.request('debug.watch', { target: { kind: 'pte', pid, virtualAddress } });
  expect(await lab.resume()).toMatchObject({
    reason: 'write',
    location: { line: lineOf(root, 'kernel/vm.c', '*pte = PA2PTE(copy)') },
  });
  await lab.request('debug.unwatch', { id: watch.id });
  expect((await lab.step('over')).location.line).toBe(
    lineOf(root, 'kernel/vm.c', 'kfree(frame); // not earlier'),
  );
  await lab.request('debug.watch', {
    target: { kind: 'variable', expression: 'ticks', scope: lab.stop.scope },
  });
  expect(await lab.resume()).toMatchObject({
    reason: 'write',
    location: { function: 'clockintr' },
  });

  const refusals = [
    [lab.request('debug.stack', { hart: 7 }), 'no hart 7'],
    [lab.evaluate('1', { hart, frame: 99 }), 'no stack frame 99'],
    [lab.evaluate('1 +'), 'is incomplete'],
    [lab.request('debug.frameHistory', { frame: 1e6 }), 'no frame 1000000'],
    [lab.request('debug.fault', { at: 5 }), 'No COW fault'],
    [lab.request('debug.walk', { pid: 99, virtualAddress: 0 }), 'Process 99 does not exist'],
    [
      lab.request('debug.watch', { target: { kind: 'variable', expression: '1 + 1', scope } }),
      'not in memory',
    ],
    [
      lab.request('debug.watch', { target: { kind: 'physical', address: '0x0', length: 1 } }),
      'not in RAM',
    ],
  ] as const;
  await Promise.all(refusals.map(([answer, cause]) => expect(answer).rejects.toThrow(cause)));

  // While dragging along the timeline, every request is answered and the last one wins.
  const moves = [900, 5_000_000, 70].map((moment) => lab.request('debug.goTo', { at: moment }));
  const story = lab.request('debug.frameHistory', { frame: 0 });
  await Promise.all(moves);
  expect([lab.status!.now, lab.screen, (await story)!.limits]).toEqual([
    70,
    '',
    [expect.stringContaining("kernel's own")],
  ]);
});
