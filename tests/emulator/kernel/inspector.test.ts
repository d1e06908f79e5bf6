import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { explain } from '../../../electron/host/explain/emulator.ts';
import type { BuildProducts } from '../../../electron/host/toolchain/core/types.ts';
import * as protocol from '../../../electron/protocol/memory.ts';
import { parseElf } from '../../../emulator/inspect/elf.ts';
import { hasBit } from '../../../emulator/inspect/guest-memory.ts';
import { FRAME_ROLES } from '../../../emulator/kernel/address-spaces.ts';
import type { FrameDetail } from '../../../emulator/kernel/heatmap/types.ts';
import { KernelModel } from '../../../emulator/kernel/model.ts';
import { FRAME_BYTES, type MachineView, RAM_BASE } from '../../../emulator/view.ts';
import { addProgram, editFile } from '../../support/edit-tree.ts';
import { buildGuest, Guest, TOOLCHAINS } from '../../support/guest.ts';
import { scratchTree } from '../../support/scratch.ts';
import {
  counted,
  Heatmap,
  inspected,
  type MemoryScan,
  reportMissingGcc,
  roleCounts,
  settledScan,
  STAGES,
  scanStages,
} from './inspected.ts';

const FREE_PAGES = `
struct sysinfo info = {0};
sysinfo(&info);
printf("free %d\\n", (int)(info.freeram / 4096));
read(0, &info, 1);
`;

const built = new Map<string, Promise<BuildProducts>>();

function build(kind: 'starter' | 'solution', toolchain: 'embedded' | 'host' = 'embedded') {
  const key = `${kind} ${toolchain}`;
  if (!built.has(key)) {
    const root = scratchTree(kind);
    addProgram(root, 'stages', STAGES);
    addProgram(root, 'freepages', `#include "kernel/sysinfo.h"\n${FREE_PAGES}`);
    // The starter has no test that needs all of memory, and boots sooner with less.
    if (kind === 'starter') editFile(root, 'kernel/memlayout.h', '128*1024*1024', '16*1024*1024');
    built.set(key, buildGuest(root, toolchain));
  }
  return built.get(key)!;
}

/** A machine that never runs, over some RAM. It reports `written`, or every frame at first. */
function stillMachine(ram: Uint8Array) {
  const written = new Uint8Array(ram.length / FRAME_BYTES / 8).fill(0xff);
  const hook = () => () => undefined;
  const view: MachineView = {
    time: 0,
    ram,
    harts: [],
    instructions: 0,
    onTrap: hook,
    onTrapReturn: hook,
    onReset: hook,
    onExecute: hook,
    onStore: hook,
    trackWrittenFrames: () => () => {
      const taken = written.slice();
      written.fill(0);
      return taken;
    },
  };
  const data = new DataView(ram.buffer, ram.byteOffset);
  /** Returns a function that undoes the store. */
  const store = (address: number, value: bigint): (() => void) => {
    const before = data.getBigUint64(address - RAM_BASE, true);
    data.setBigUint64(address - RAM_BASE, value, true);
    const frame = Math.floor((address - RAM_BASE) / FRAME_BYTES);
    written[frame >> 3] |= 1 << (frame & 7);
    return () => store(address, before);
  };
  return { view, store };
}

/** What a scan says that does not depend on when earlier ones were taken. */
function shownFrame(detail: FrameDetail | null) {
  return protocol.FrameDetail.parse({ ...detail, use: detail?.use && explain(detail.use) });
}

function state({
  roles,
  sharers,
  processes,
  limits,
  counters: { free, shared, saved },
}: MemoryScan) {
  const text = (bytes: Uint8Array) => Buffer.from(bytes).toString('latin1');
  return { roles: text(roles), sharers: text(sharers), processes, limits, free, shared, saved };
}

it('numbers the roles as the protocol does', () => {
  expect(FRAME_ROLES).toEqual(protocol.FRAME_ROLES);
});

reportMissingGcc();

/** Each count of harts, and each toolchain that is here. */
const MACHINES = [1, 3].map((harts, index) => ({
  toolchain: TOOLCHAINS[index % TOOLCHAINS.length],
  harts,
}));

describe.each(MACHINES)(
  'built by the $toolchain toolchain, on $harts harts',
  ({ toolchain, harts }) => {
    const runs = new Map<string, ReturnType<typeof inspected>>();
    /** One boot serves several tests, each of which leaves the shell at its prompt. */
    async function booted(kind: 'starter' | 'solution') {
      const run = runs.get(kind) ?? inspected(await build(kind, toolchain), { harts });
      if (!runs.has(kind)) run.guest.boot();
      runs.set(kind, run);
      return run;
    }
    afterAll(() => runs.clear());

    it.each(['starter', 'solution'] as const)(
      "counts the %s's free frames as its sysinfo does",
      async (kind) => {
        const run = await booted(kind);
        const [, free] = /free (\d+)\n/.exec(run.guest.exec('freepages', /free \d+\n/))!;
        const scan = settledScan(run);
        expect(scan.counters.free).toBe(Number(free));
        expect(roleCounts(scan).free).toBe(Number(free));
        expect(scan.limits).toEqual([]);
        expect(scan.processes).toMatchObject([
          { pid: 1, parentPid: null, name: 'init' },
          { pid: 2, parentPid: 1, name: 'sh' },
          { parentPid: 2, name: 'freepages', sharedFrames: 0 },
        ]);
        run.guest.exec('');
      },
    );

    it('sees two thirds of memory shared, and one fault and one copy for one write', async () => {
      const run = await booted('solution');
      const { guest, inspector } = run;
      guest.exec('cowtest -s', /Enter\n/);
      const forked = settledScan(run);
      const { sharedCow, sharedReadOnly, sharedWritable } = roleCounts(forked);
      expect(sharedCow).toBeGreaterThanOrEqual(21_845);
      expect(sharedCow).toBeLessThan(21_850);
      expect(sharedReadOnly).toBeGreaterThan(0);
      expect(sharedWritable).toBe(0);
      const shared = sharedCow + sharedReadOnly;
      expect(forked.counters).toMatchObject({ shared, saved: shared });
      expect(forked.processes.map((process) => process.sharedFrames)).toEqual([
        0,
        0,
        shared,
        shared,
      ]);

      guest.exec('', /Enter\n/);
      const written = settledScan(run);
      expect(counted(forked, written)).toEqual({ faults: 1, copies: 1 });
      expect(written.counters.free).toBe(forked.counters.free - 1);
      expect(written.copies).toHaveLength(1);
      const [{ pid, virtualAddress, from, to }] = written.copies;
      const [parent, child] = forked.processes.slice(2);
      expect(pid).toBe(child.pid);
      expect(FRAME_ROLES[forked.roles[from]]).toBe('sharedCow');
      expect(FRAME_ROLES[forked.roles[to]]).toBe('free');
      expect(inspector.describeFrame(from)).toMatchObject({
        role: 'private',
        mappings: [{ pid: parent.pid, virtualAddress }],
      });
      expect(inspector.describeFrame(to)).toMatchObject({
        role: 'private',
        mappings: [{ pid, virtualAddress }],
      });
      expect(guest.exec('')).toContain('cowtest: ok');
      expect(run.crashes).toEqual([]);
    });

    it("counts copyout's copy as no fault, and the last sharer's fault as no copy", async () => {
      const run = await booted('solution');
      const [, forked, stored, read, alone, last] = scanStages(run);
      expect(counted(forked, stored)).toEqual({ faults: 1, copies: 1 });
      expect(counted(stored, read)).toEqual({ faults: 0, copies: 1 });
      expect(read.copies).toMatchObject([
        {
          pid: read.processes[3].pid,
          virtualAddress: stored.copies[0].virtualAddress + FRAME_BYTES,
        },
      ]);
      expect(counted(alone, last)).toEqual({ faults: 1, copies: 0 });
      expect(run.inspector.scan().counters).toMatchObject({
        cowFaults: run.events.filter(({ faultAt }) => faultAt !== undefined).length,
        copied: run.events.filter(({ from, to }) => from !== to).length,
      });
    });

    it('sees nothing shared or copied on write in the starter', async () => {
      const run = await booted('starter');
      const [alone, forked, , , , last] = scanStages(run);
      expect(roleCounts(forked).private - roleCounts(alone).private).toBe(
        alone.processes[2].frames,
      );
      expect(forked.counters.shared).toBe(0);
      expect(last.counters).toMatchObject({ copied: 0, cowFaults: 0, saved: 0 });
    });

    it('leaves the run as it would be without an inspector', async () => {
      const products = await build('solution', toolchain);
      const { guest, inspector } = inspected(products, { harts });
      guest.onSlice = () => void inspector.scan();
      const [watched, plain] = [guest, new Guest(products, { harts })].map((each) => {
        each.boot().exec('stages', /@0\n/);
        each.exec('\n'.repeat(5));
        return each.machine.stateHash();
      });
      expect(inspector.scan().counters.copied).toBeGreaterThan(2);
      expect(watched).toBe(plain);
    });
  },
);

it('agrees with a first scan at any instant of boot, fork, exec and exit', async () => {
  const { guest, inspector } = inspected(await build('solution'), { harts: 3 });
  const seen = new Set<string>();
  let scans = 0;
  const every = (slice: number, compared: number) => {
    guest.slice = slice;
    guest.onSlice = () => {
      const scan = inspector.scan();
      for (const process of scan.processes) seen.add(process.state);
      expect(scan.limits).toEqual([]);
      if (scans++ % compared !== 0) return;
      const fresh = new Heatmap(
        new KernelModel(stillMachine(guest.machine.ram).view, guest.kernel),
      );
      expect(state(scan)).toEqual(state(fresh.scan()));
    };
  };
  every(5_000_011, 20);
  guest.boot();
  every(20_011, 15);
  guest.exec('stages', /@0\n/);
  guest.exec('\n'.repeat(5));
  expect([...seen]).toEqual(expect.arrayContaining(['USED', 'RUNNING', 'SLEEPING']));
});

describe('with a child that shares 100 pages', () => {
  let run: ReturnType<typeof inspected>;
  let scan: MemoryScan;
  beforeAll(async () => {
    run = inspected(await build('solution'), { harts: 1 });
    run.guest.boot().exec('stages', /@0\n/);
    run.guest.exec('', /@1\n/);
    scan = settledScan(run);
  });
  const framesWith = (role: string) =>
    [...scan.roles.keys()].filter((frame) => FRAME_ROLES[scan.roles[frame]] === role);
  const addressOf = (frame: number) => RAM_BASE + frame * FRAME_BYTES;
  const entryTo = (frame: number, flags: number) =>
    (BigInt(addressOf(frame)) >> 2n) | BigInt(flags);

  it("describes a process's tables, whose runs hold exactly the frames that it highlights", () => {
    const detail = protocol.ProcessDetail.parse(run.inspector.describeProcess(4));
    expect(detail.tables.map(({ level, index }) => [level, index])).toEqual([
      [2, null],
      [1, 0],
      [0, 0],
      [1, 255],
      [0, 511],
    ]);
    const runs = detail.tables.flatMap((table) => table.runs);
    const mapped = runs.flatMap(({ frame, pages, stride }) =>
      Array.from({ length: pages }, (_, page) => frame! + page * stride),
    );
    const lit = [...scan.roles.keys()].filter((frame) => hasBit(detail.frames, frame));
    expect(new Set(lit)).toEqual(new Set([...mapped, ...detail.tables.map(({ frame }) => frame)]));
    expect(runs.length).toBeLessThan(30);
    expect(runs.slice(-2)).toMatchObject([
      { role: 'kernel', sharers: 0 },
      { role: 'kernel', sharers: 0 },
    ]);
    expect(detail.process.frames).toBe(mapped.length - 2);
  });

  it('says what frames are for', () => {
    const uses = [
      ...framesWith('kernel'),
      ...framesWith('pageTable'),
      ...framesWith('sharedReadOnly'),
    ].map((frame) => shownFrame(run.inspector.describeFrame(frame)).use);
    expect(uses).toEqual(
      expect.arrayContaining([
        'kernel code',
        'trampoline',
        'kernel data: kref',
        'trapframe of sh (2)',
        'kernel stack of stages (4)',
        'level-1 page table of sh (2)',
        'level-2 page table of the kernel',
        'program code',
      ]),
    );
  });

  it('answers null for a frame or a process that is not there', () => {
    for (const frame of [-1, 0.5, NaN, scan.roles.length])
      expect(run.inspector.describeFrame(frame)).toBeNull();
    expect(run.inspector.describeProcess(99)).toBeNull();
  });

  it('hands out arrays that later scans leave alone', () => {
    run.inspector.scan().roles.fill(6);
    expect(state(run.inspector.scan())).toEqual(state(scan));
  });

  it('reports a free list that is broken or circular, and a table that holds itself', () => {
    const { view, store } = stillMachine(run.guest.machine.ram);
    const inspector = new Heatmap(new KernelModel(view, run.guest.kernel));
    const limitsAfter = (address: number, value: bigint) => {
      const undo = store(address, value);
      const { limits } = inspector.scan();
      undo();
      return limits.map(explain).join();
    };
    const free = addressOf(framesWith('free')[100]);
    const root = run.inspector.describeProcess(4)!.tables[0].frame;
    expect(limitsAfter(free, BigInt(free))).toMatch(/a loop .* freed twice/);
    expect(limitsAfter(free, 0x0101010101010101n)).toMatch(/is corrupt/);
    expect(limitsAfter(addressOf(root) + 8, entryTo(root, 1))).toMatch(/process 4 .* twice/);
    expect(state(inspector.scan())).toEqual(state(scan));
  });

  it('survives any damage to tables, links and processes, and recovers when it is undone', () => {
    const { view, store } = stillMachine(run.guest.machine.ram);
    const inspector = new Heatmap(new KernelModel(view, run.guest.kernel));
    const tables = framesWith('pageTable');
    const own = run.inspector.describeProcess(4)!.tables.map(({ frame }) => frame);
    const proc = run.guest.kernel.symbol('proc')!;
    const frame = fc.oneof(
      fc.constantFrom(...own),
      fc.constantFrom(...tables),
      fc.nat(scan.roles.length - 1),
    );
    const address = fc.oneof(
      fc
        .tuple(frame, fc.constantFrom(0, 1, 2, 255, 511))
        .map(([at, index]) => addressOf(at) + index * 8),
      fc.nat(Math.floor(proc.size / 8 / 16)).map((word) => proc.address + word * 8),
    );
    const value = fc.oneof(
      fc.bigInt(0n, 2n ** 64n - 1n),
      frame.map((at) => BigInt(addressOf(at))),
      fc
        .tuple(frame, fc.oneof(fc.constant(1), fc.nat(0x3ff)))
        .map(([at, flags]) => entryTo(at, flags)),
    );
    fc.assert(
      fc.property(fc.array(fc.tuple(address, value), { maxLength: 30, size: 'max' }), (stores) => {
        const undo = stores.map(([at, stored]) => store(at, stored));
        try {
          const damaged = inspector.scan();
          protocol.MemoryCounters.parse(damaged.counters);
          for (const { pid } of damaged.processes)
            protocol.ProcessDetail.parse(inspector.describeProcess(pid));
          for (const at of own) shownFrame(inspector.describeFrame(at));
        } finally {
          for (const step of undo.reverse()) step();
        }
        expect(state(inspector.scan())).toEqual(state(scan));
      }),
      { numRuns: 100 },
    );
  });

  it('says what is missing from a kernel with no debug information', async () => {
    const { kernel } = await build('solution');
    const renamed = readFileSync(kernel, 'latin1').replaceAll('.debug_', '.ignore');
    const view = stillMachine(run.guest.machine.ram).view;
    const stripped = new Heatmap(
      new KernelModel(view, parseElf(Buffer.from(renamed, 'latin1'))),
    ).scan();
    expect(stripped.processes).toEqual([]);
    expect(stripped.limits.map(explain)).toContain(
      'Processes are not shown: the kernel was built without -g.',
    );
    expect(roleCounts(stripped).pageTable).toBeGreaterThan(60);
  });
});
