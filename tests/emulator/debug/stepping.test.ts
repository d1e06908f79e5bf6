import { beforeAll, describe, expect, test } from 'vitest';
import { explain } from '../../../electron/host/explain/emulator.ts';
import type { HaltDetail } from '../../../emulator/debug/halt.ts';
import { USER } from '../../../emulator/cpu/architecture.ts';
import { buildGuest, HAS_GCC, TOOLCHAINS } from '../../support/guest.ts';
import { Debugged, smallTree } from './debugged.ts';

if (!HAS_GCC) console.warn("SKIPPED: stepping through GCC's code, since there is no RISC-V GCC.");

const root = smallTree();
const WALKER = 'user/walker.c';
const BACK = { backwards: true };
const [PARENT, CHILD] = [3, 4];

describe.each(TOOLCHAINS)('built by the %s toolchain', (toolchain) => {
  let run: Debugged;
  /** The moment before the program was started. All tests replay the same run. */
  let prompt: number;
  const from = (text: string, pid = PARENT, file = WALKER) => {
    run.goTo(prompt);
    run.runTo(file, text, pid);
  };
  const functions = () => run.stack.map((call) => call.function);

  beforeAll(async () => {
    run = new Debugged(root, await buildGuest(root, toolchain));
    run.resume();
    prompt = run.history.now;
    run.script = ['walker', 'echo other', 'walker'];
    run.resume();
  });

  test('a breakpoint in a program stops each of its processes, in whatever frames it lands', () => {
    run.goTo(prompt);
    run.breakAt(WALKER, 'total = 9');
    const pids = [];
    while (run.resume().reason === 'breakpoint') pids.push(run.pid);
    expect(pids.toSorted()).toEqual([3, 4, 6, 7]);

    const backwards = pids.map(() => (run.debug.continueBackwards(), run.finish(), run.pid));
    expect(backwards).toEqual(pids.toReversed());
    run.debug.continueBackwards();
    expect(run.finish()).toMatchObject({ reason: 'start', at: 0 });
  });

  test('a breakpoint can be for one process, by pid or by name', () => {
    from('uint64 chunk', CHILD + 1, 'kernel/vm.c');
    expect(run.pid).toBe(CHILD + 1);
    run.goTo(prompt);
    run.runTo('kernel/file.c', 'int filewrite(', 'echo');
    expect(run.target.processOn(run.hart)).toMatchObject({ name: 'echo' });
    expect(functions().join(' ')).toMatch(/^filewrite .*sys_write .*usertrap write .*main$/);
  });

  test('a line with no code stands for the next, and a file with none has no breakpoint', () => {
    expect(run.breakAt(WALKER, 'int main(')).toBeGreaterThan(16);
    const nowhere = [{ file: 'README', line: 1, process: null }];
    expect(run.debug.triggers.setBreakpoints(nowhere)).toEqual([null]);
  });

  test('stepping over follows one process through fork, a fault and a sleep, and back again', () => {
    from('total = 1');
    const trail = [{ at: run.history.now, place: run.place }];
    while (!run.place.includes('total = 9')) {
      run.step('over');
      expect(run.pid).toBe(PARENT);
      trail.push({ at: run.history.now, place: run.place });
    }
    expect(trail.map(({ place }) => place).slice(0, 4)).toEqual([
      'main: total = 1;',
      'main: int child = fork();',
      'main: total = 2;',
      'main: factorial(1); // takes the fault on the stack',
    ]);
    expect(trail.at(-2)!.place).toBe('main: sleep(2);');
    for (const { at, place } of trail.slice(0, -1).reverse()) {
      run.step('over', BACK);
      expect({ at: run.history.now, place: run.place }).toEqual({ at, place });
    }
  });

  test('stepping into, over and out of a recursive call keeps to the right call', () => {
    from('total = factorial(3)');
    run.step('into');
    expect(run.place).toBe('factorial: volatile int mine = n;');
    while (!run.place.includes('below = factorial')) run.step('over');
    run.step('into');
    expect([run.print('n'), run.print('mine', 1)]).toEqual(['2', '3']);
    const inner = run.history.now;
    run.step('out');
    expect([functions(), run.print('mine')]).toEqual([['factorial', 'main'], '3']);

    run.step('into', BACK);
    expect(functions()).toEqual(['factorial', 'factorial', 'main']);
    run.step('out', BACK);
    expect(run.place).toContain('below = factorial');
    expect([functions(), run.history.now < inner]).toEqual([['factorial', 'main'], true]);
  });

  test('stepping into a system call enters the kernel, and stepping out comes back by sret', () => {
    from('sleep(2)');
    const call = run.history.now;
    run.step('into');
    expect(functions()).toEqual(['usertrap', 'sleep', 'main']);
    const entered = run.history.now;
    run.step('out');
    expect([run.hart.privilege, run.pid, functions()]).toEqual([USER, PARENT, ['main']]);

    run.step('into', BACK);
    expect(functions()).toContain('usertrapret');
    run.goTo(entered);
    run.step('out', BACK);
    expect(run.place).toBe('main: sleep(2);');
    expect(run.history.now).toBeGreaterThanOrEqual(call);
  });

  test('stepping into a store to a shared page enters the fault handler', () => {
    from('total = 2', CHILD);
    run.step('into');
    expect([functions(), run.print('$scause')]).toEqual([['usertrap', 'main'], '15']);
    expect(run.print('$stval')).toBe(run.print('(unsigned long)&total', 1));
    for (let left = 30; left > 0 && run.hart.privilege !== USER; left--) run.step('over');
    expect([run.place, run.pid]).toEqual(['main: total = 2;', CHILD]);
  });

  test('stepping over exit says that the process has ended', () => {
    from('exit(0)', CHILD);
    expect(explain(run.step('over').detail as HaltDetail)).toBe('The process has ended.');
  });

  test('a hart is stepped by instruction in both directions, also while others have the turn', () => {
    from('total = 2');
    const state = (id: number) => run.machine.saveState().harts[id];
    for (const { id } of run.machine.harts) {
      const before = state(id);
      const request = { hart: id, kind: 'into', by: 'instruction' } as const;
      for (const [backwards, steps] of [
        [true, -1],
        [true, -2],
        [false, -1],
        [false, 0],
        [false, 1],
      ] as const) {
        run.debug.step(request, backwards);
        run.finish();
        expect(state(id).steps).toBe(before.steps + steps);
      }
    }
  });

  test('a step over a call instruction, and back over it, passes the whole call', () => {
    from('total = factorial(3)');
    const by = 'instruction';
    let call = run.history.now;
    while (run.step('over', { by }).at < call + 20) call = run.history.now;
    expect(functions()).toEqual(['main']);
    expect(run.step('over', { by, backwards: true }).at).toBe(call);
  });

  test('a watch follows a variable to the copy of its page, and ignores the other process', () => {
    from('int child = fork');
    const address = Number(run.print('(long)&total'));
    const unwatch = run.debug.triggers.watch({
      address,
      length: 4,
      pid: PARENT,
      label: () => 'total',
    });
    const hits = [];
    while (run.resume().reason === 'write') hits.push([run.pid, run.place]);
    unwatch();
    expect(hits.every(([pid]) => pid === PARENT)).toBe(true);
    expect([hits[0][1], hits.at(-1)![1], hits.length]).toEqual([
      'main: total = 2;',
      'main: total = 9;',
      12,
    ]);
  });

  test('a stop on COW faults shows the store, and goes on to the next', () => {
    from('int child = fork');
    run.debug.triggers.setStopOn({ cowFault: true, panic: false, finding: false });
    const [first, second] = [run.resume(), run.resume()];
    run.debug.triggers.setStopOn({ cowFault: false, panic: false, finding: false });
    expect([first.reason, second.reason]).toEqual(['cowFault', 'cowFault']);
    expect(second.at).toBeGreaterThan(first.at);
    expect(run.timeline.faultAt(first.at)).toBeDefined();
    expect(run.target.instructionOn(run.hart)!.meaning.kind).toBe('store');
  });

  test.each([
    ['square.next->next->name', '"box"'],
    ['square.low', '5'],
    ['(*square.next).sides * 3 - (1 << 2) % 3', '11'],
    ['&square.name[3] - square.name', '3'],
    ['*(unsigned char *)&square', '4'],
    ['((struct shape *)&square)->name[1]', '111'],
    ['sizeof(struct shape) == sizeof square', '1'],
    ['-1 < 0 && !(-1 < 0u)', '1'],
    ['(char)0x141 + 010', '73'],
    ['$sp == $x2', '1'],
    ["square.name[0] == 'b' ? '\\n' : 1 / 0", '10'],
    ['0 ? 1 ? *total : 2 : 3', '3'],
    ['0 && *(int *)0x7000000 || 2 || nothing', '1'],
    ['*(int *)0x7000000', '<unreadable>'],
  ])('%s is %s', (expression, value) => {
    if (run.debug.halt.reason !== 'breakpoint') from('total = 9');
    expect(run.print(expression)).toBe(value);
  });

  test.each([
    ['nothing', 'no variable nothing'],
    ['square.corners', 'struct shape has no member corners'],
    ['total = 1', 'cannot assign'],
    ['factorial(2)', 'cannot call'],
    ['*total', 'not a pointer'],
    ['square + 1', 'not a number'],
    ['1 / 0', 'zero'],
    ['(total', '")" is missing'],
    ['', 'is incomplete'],
    ['09', 'not a number'],
    ['constructor', 'no variable'],
  ])('%j is refused: %s', (expression, cause) => {
    expect(() => run.print(expression)).toThrow(cause);
  });
});
