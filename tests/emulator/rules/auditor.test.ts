import { expect, test } from 'vitest';
import { describeDiscovery } from '../../../electron/host/explain/findings.ts';
import type { BuildProducts } from '../../../electron/host/toolchain/core/types.ts';
import { Verdict } from '../../../emulator/kernel/counters.ts';
import { KernelModel } from '../../../emulator/kernel/model.ts';
import { Auditor } from '../../../emulator/rules/auditor.ts';
import type { Rule } from '../../../emulator/rules/rule.ts';
import { addProgram } from '../../support/edit-tree.ts';
import { buildGuest, Guest, TOOLCHAINS } from '../../support/guest.ts';
import { applyEdits, type Edit, KALLOC, MUTATIONS, SMALL_MEMORY } from '../../support/mutations.ts';
import { scratchTree } from '../../support/scratch.ts';

/** Eight processes that fork, write, read into shared pages and are killed, all at once. */
const CHURN = `
char *pages = sbrk(40 * 4096);
for (int worker = 0; worker < 8; worker++) {
  if (fork() != 0) continue;
  for (int round = 0; round < 10; round++) {
    int ends[2], pid;
    pipe(ends);
    write(ends[1], "abcd", 4);
    if ((pid = fork()) == 0) {
      for (int page = round % 3; page < 40; page += 3) pages[page * 4096] = round;
      read(ends[0], pages + 4096 * (round % 40), 4);
      exit(0);
    }
    if (round % 5 == 0) kill(pid);
    pages[worker * 4096] = round;
    wait((int *)(pages + 20 * 4096));
    close(ends[0]);
    close(ends[1]);
  }
  exit(0);
}
while (wait(0) > 0) {}`;

const READER = `
char *page = sbrk(4096);
int ends[2];
pipe(ends);
write(ends[1], "x", 1);
if (fork() == 0) read(ends[0], page, 1);
wait(0);`;

function build(edits: readonly Edit[], body: string, toolchain?: (typeof TOOLCHAINS)[number]) {
  const root = applyEdits(scratchTree('solution'), [...SMALL_MEMORY, ...edits]);
  addProgram(root, 'probe', body);
  return buildGuest(root, toolchain);
}

function audited(products: BuildProducts, options = {}) {
  const guest = new Guest(products, options);
  const model = new KernelModel(guest.machine, guest.kernel);
  const auditor = new Auditor(model);
  guest.onSlice = () => model.poll();
  const run = (command: string) => {
    guest.exec(command);
    guest.runUntil(() => model.scanner.scan());
  };
  return { guest, model, auditor, run };
}

test('a correct kernel on three busy harts gets no finding, and runs exactly as it would unwatched', async () => {
  const products = await build([], CHURN);
  const options = { quantum: 3000 };
  const { guest, model, auditor } = audited(products, options);
  const plain = new Guest(products, options);
  for (const each of [guest, plain]) each.boot().exec('probe');
  expect(guest.machine.stateHash()).toBe(plain.machine.stateHash());
  guest.runUntil(() => model.scanner.scan());
  expect(auditor.findings).toEqual([]);
  expect(describeDiscovery(model.design.discovery)).toMatchObject({
    flag: { state: 'found', bits: [8] },
    counters: { state: 'found', name: 'kref.count' },
    limits: [],
  });
  expect(model.counters.map()).toMatchObject({ wrong: 0 });
});

test.each(TOOLCHAINS)(
  'a write by copyout is found live with its backtrace, built by %s',
  async (toolchain) => {
    const { guest, auditor, run } = audited(
      await build(MUTATIONS['forgets-copyout'].edits, READER, toolchain),
    );
    guest.boot();
    expect(auditor.findings).toEqual([]);
    run('probe');
    expect(auditor.findings).toMatchObject([
      {
        kind: 'kernel-write',
        processes: [
          { name: 'probe', pid: 4 },
          { name: 'probe', pid: 3 },
        ],
        source: { function: 'copyout', file: 'kernel/vm.c' },
      },
    ]);
    const calls = auditor.findings[0].backtrace.map((frame) => frame.function);
    expect(calls.join(' ')).toMatch(
      /^memmove copyout piperead fileread transfer sys_read syscall .*usertrap$/,
    );
  },
);

test('the counter map shows the frames whose counters are too high', async () => {
  const { guest, model, auditor, run } = audited(
    await build(MUTATIONS['fault-keeps-reference'].edits, READER),
  );
  guest.boot();
  run('probe');
  const map = model.counters.map()!;
  const frame = auditor.findings.find(({ kind }) => kind === 'leak')!.frame!;
  expect([map.counters[frame], map.expected[frame], map.verdicts[frame]]).toEqual([
    1,
    0,
    Verdict.tooHigh,
  ]);
  expect(map.verdicts.includes(Verdict.right)).toBe(true);
  const { address, size } = model.counters.locate(frame)!;
  expect(model.memory.unsigned(address, size)).toBe(1);
});

test('memory that an added system call shares on purpose, or keeps, raises no alarm', async () => {
  const share: Edit = [
    'kernel/sysproc.c',
    'uint64 sys_sysinfo(void)\n{',
    `void *common, **notes;
$&
  if (common == 0) {
    common = kalloc();
    notes = kalloc();
    notes[7] = kalloc();
  }
  struct proc *p = myproc();
  if (p->sz % (64 * PGSIZE) == 0) {
    kref_increment(common);
    mappages(p->pagetable, p->sz, PGSIZE, (uint64)common, PTE_U | PTE_R | PTE_W);
    p->sz += PGSIZE;
    return 0;
  }`,
  ];
  const body = `
sbrk(64 * 4096 - (uint64)sbrk(0));
int pid = fork();
sysinfo(0);
volatile char *common = (char *)(64 * 4096);
if (pid == 0) *common = 'y';
sleep(3);
if (pid != 0 && wait(0) > 0) printf("saw %c\\n", *common);`;
  const { guest, auditor, run } = audited(await build([share], body));
  guest.boot();
  run('probe');
  expect(guest.output).toContain('saw y');
  expect(auditor.findings).toEqual([]);
});

test('an added system call that shares nothing leaves the rules on', async () => {
  const keepsHeapWritable: Edit = [
    'kernel/vm.c',
    'if (*pte & PTE_W)\n',
    'if ((*pte & PTE_W) && va < 32 * PGSIZE)\n',
  ];
  const body = 'char info[64];\nsysinfo((void *)info);\nsbrk(40 * 4096);\nfork();\nwait(0);';
  const { guest, auditor, run } = audited(await build([keepsHeapWritable], body));
  guest.boot();
  run('probe');
  expect(auditor.findings).toMatchObject([
    { kind: 'writable-shared', source: { function: 'uvmcopy' } },
  ]);
});

test('an allocator whose free frames are not on a list is named as a limit, and raises no alarm', async () => {
  const bump: Edit[] = [
    [KALLOC, '  freerange(end, (void *)PHYSTOP);', ''],
    [KALLOC, 'void *kalloc(void)\n{', 'static uint64 unused = PHYSTOP;\n$&'],
    [
      KALLOC,
      '    kmem.freelist = page->next;',
      '$&\n  else\n    page = (void *)(unused -= PGSIZE);',
    ],
  ];
  const { guest, model, auditor, run } = audited(await build(bump, READER));
  guest.boot();
  run('probe');
  expect(auditor.findings).toEqual([]);
  expect(model.design.discovery).toMatchObject({
    counters: { state: 'found' },
    limits: ['no-free-list'],
  });
});

test("a new rule needs only the model's events, and gets its process and source line", async () => {
  const guest = new Guest(await build([], 'sbrk(4096);\nsbrk(-4096);'));
  // It treats a frame that sbrk frees as a mistake, which no rule of the lab does.
  const neverShrink: Rule = ({ kernel, on, report }) =>
    on(kernel.stores.freeing, (frame, store) => {
      if (store.entry?.operation !== 'sbrk') return;
      const processes = [store.entry.process];
      report({ kind: 'double-free' }, { frame, processes, store, skip: 'allocator' });
    });
  const auditor = new Auditor(new KernelModel(guest.machine, guest.kernel), undefined, {}, [
    neverShrink,
  ]);
  guest.boot();
  expect(auditor.findings).toEqual([]);
  guest.exec('probe');
  expect(auditor.findings).toMatchObject([
    {
      operation: 'sbrk',
      processes: [{ pid: 3, name: 'probe' }],
      source: { function: 'uvmunmap', file: 'kernel/vm.c' },
    },
  ]);
});
