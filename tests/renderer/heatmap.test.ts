import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { emptyFrameMap, encodeFrameChanges } from '../../electron/protocol/frame-changes.ts';
import type { PageTableNode } from '../../electron/protocol/memory.ts';
import { legendCounts, HEAT_MS } from '../../renderer/memory/colour-modes.ts';
import { FrameTable } from '../../renderer/memory/frame-table.ts';
import {
  everyFrame,
  folded,
  gridFor,
  runsOf,
  slotsNeeded,
} from '../../renderer/memory/frame-order.ts';
import { pageTableRows } from '../../renderer/memory/page-table-rows.ts';
import { Viewport } from '../../renderer/memory/viewport.ts';

describe('the viewport', () => {
  const viewport = fc
    .tuple(
      fc.integer({ min: 300, max: 2000 }),
      fc.integer({ min: 100, max: 1000 }),
      fc.constantFrom(32_768, 65_536, 30_001),
      fc.constantFrom(1, 1.25, 2),
    )
    .map(([width, height, frames, pixelRatio]) => {
      const view = new Viewport();
      view.order = everyFrame(frames);
      view.resize(width, height, pixelRatio);
      return { view, frames };
    });

  it('shows every frame when fitted, and finds each where it is drawn', () => {
    fc.assert(
      fc.property(viewport, fc.nat(), ({ view, frames }, pick) => {
        for (const frame of [0, pick % frames, frames - 1]) {
          expect(view.frameAt(view.centreOf(frame))).toBe(frame);
        }
      }),
    );
  });

  it('can reveal any frame after any zoom and pan', () => {
    const pixels = fc.integer({ min: -9000, max: 9000 });
    fc.assert(
      fc.property(
        viewport,
        fc.nat(),
        fc.integer({ min: 1, max: 99 }),
        pixels,
        pixels,
        ({ view, frames }, pick, zoom, dx, dy) => {
          view.zoomBy(zoom, { x: 50, y: 50 });
          view.panBy(dx, dy);
          view.reveal(pick % frames);
          expect(view.frameAt(view.centreOf(pick % frames))).toBe(pick % frames);
        },
      ),
    );
  });

  it('keeps the frame under the pointer while zooming, and the centre while resizing', () => {
    const view = new Viewport();
    view.order = everyFrame(32_768);
    view.resize(520, 260, 1);
    view.zoomBy(8, view.centreOf(20_100));
    expect(view.cell).toBe(16);
    expect(view.frameAt({ x: 4 + 132 * 2 + 1, y: 2 + 78 * 2 + 1 })).toBe(20_100);
    view.centreOn(20_100);
    view.resize(1200, 500, 1);
    expect(view.frameAt({ x: 600, y: 250 })).toBe(20_100);
  });
});

describe('folding free frames', () => {
  const FRAMES = 32_768;
  const box = { width: 512, height: 256 };
  const idle = () => new Uint8Array(FRAMES).fill(1, 0, 100).fill(3, 32_600);
  function viewOf(shades: Uint8Array, pinned: number[] = []) {
    const runs = runsOf(shades, pinned);
    const grid = gridFor(slotsNeeded(runs), shades.length, box);
    const view = new Viewport();
    view.resize(box.width, box.height, 1, grid ? folded(runs, grid) : everyFrame(shades.length));
    return view;
  }

  it('gives an idle kernel large cells, which stay where they are while a program runs', () => {
    const view = viewOf(idle());
    expect([view.columns, view.cell]).toEqual([32, 16]);
    expect(view.order.folds).toMatchObject([{ frames: 32_480 }]);
    expect(view.frameAt({ x: 256, y: 128 })).toBeNull();
    const busy = viewOf(idle().fill(3, 32_540));
    for (const frame of [0, 99, 32_600, 32_767])
      expect(busy.centreOf(frame)).toEqual(view.centreOf(frame));
  });

  it('shows a free frame that is selected, and all memory once most is in use', () => {
    expect(viewOf(idle()).shows(20_000)).toBe(false);
    expect(viewOf(idle(), [20_000]).shows(20_000)).toBe(true);
    expect(viewOf(idle().fill(4, 11_000)).order.length).toBe(FRAMES);
  });

  it('accounts for every frame, and finds each one in use where it is drawn, whatever the load', () => {
    const spans = fc.array(fc.tuple(fc.nat(FRAMES), fc.nat(600)), { maxLength: 30 });
    const property = fc.property(spans, fc.constantFrom(FRAMES, 4096, 30_001), (used, count) => {
      const shades = new Uint8Array(count);
      for (const [from, length] of used) shades.fill(3, from, from + length);
      const view = viewOf(shades);
      const hidden = view.order.folds.reduce((sum, { frames, slots }) => sum + frames - slots, 0);
      expect(view.order.length + hidden).toBe(count);
      const lost = (shade: number, frame: number) =>
        shade !== 0 && view.frameAt(view.centreOf(frame)) !== frame;
      expect(shades.findIndex(lost)).toBe(-1);
    });
    fc.assert(property, { seed: 1, numRuns: 40 });
  });
});

describe('the colour modes', () => {
  function eightFrames() {
    const clock = { now: 0 };
    const frameTable = new FrameTable(() => clock.now);
    const after = {
      roles: Uint8Array.of(0, 1, 3, 4, 4, 4, 5, 0),
      sharers: Uint8Array.of(0, 0, 1, 2, 3, 4, 200, 0),
    };
    const changes = encodeFrameChanges(emptyFrameMap(8), after);
    frameTable.apply({ reset: true, frameCount: 8, changes, written: Uint8Array.of(0b1000_0100) });
    return { clock, frameTable };
  }

  it('count frames by role and by sharers', () => {
    const { frameTable } = eightFrames();
    expect(legendCounts(frameTable, 'role')).toEqual([2, 1, 0, 1, 3, 1, 0]);
    expect(legendCounts(frameTable, 'sharers')).toEqual([2, 1, 1, 1, 2, 1]);
  });

  it('let a write fade, but not while the machine is paused', () => {
    const { clock, frameTable } = eightFrames();
    frameTable.setRunning(false);
    clock.now += 60_000;
    frameTable.setRunning(true);
    expect(legendCounts(frameTable, 'writes')).toEqual([2, 0, 0, 5, 1]);
    clock.now += 1500;
    expect(legendCounts(frameTable, 'writes')).toEqual([0, 2, 0, 5, 1]);
    clock.now += HEAT_MS;
    expect(legendCounts(frameTable, 'writes')).toEqual([0, 0, 0, 6, 2]);
  });
});

describe('the rows of a page table', () => {
  const run = {
    pages: 3,
    frame: 90,
    stride: -1,
    flags: 0x17,
    role: 'private',
    sharers: 1,
  } as const;
  const table = (level: number, virtualAddress: number): PageTableNode => ({
    level,
    virtualAddress,
    index: level === 2 ? null : 0,
    frame: 7,
    runs: level === 0 ? [{ ...run, virtualAddress }] : [],
  });
  const tables = [table(2, 0), table(1, 0), table(0, 0), table(1, 2 ** 30), table(0, 2 ** 30)];

  it('hide what a folded table points to, and no more', () => {
    const rows = pageTableRows(tables, new Set(['1:0']));
    expect(rows.map((row) => row.level)).toEqual([1, 2, 2, 3, 4]);
  });

  it('open a run into pages whose frames follow its stride', () => {
    const pages = pageTableRows(tables, new Set(['run:0'])).filter((row) => row.level === 5);
    expect(pages.map((row) => [row.run?.virtualAddress, row.run?.frame])).toEqual([
      [0, 90],
      [0x1000, 89],
      [0x2000, 88],
    ]);
  });
});
