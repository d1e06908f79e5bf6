import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { emptyFrameMap, encodeFrameChanges } from '../../electron/protocol/frame-changes.ts';
import type { PageTableNode } from '../../electron/protocol/memory.ts';
import { legendCounts, HEAT_MS } from '../../renderer/memory/colour-modes.ts';
import { FrameTable } from '../../renderer/memory/frame-table.ts';
import { everyFrame, framesInUse } from '../../renderer/memory/frame-order.ts';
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

  it('packs the frames in use into large cells, and leaves the rest out', () => {
    const view = new Viewport();
    view.order = framesInUse(new Uint8Array(32_768).fill(1, 0, 100).fill(3, 32_600));
    view.resize(512, 256, 1);
    expect([view.columns, view.cell]).toEqual([32, 16]);
    expect(view.frameAt({ x: 4 * 16 + 1, y: 3 * 16 + 1 })).toBe(32_600);
    expect(view.frameAt({ x: 500, y: 250 })).toBeNull();
    expect([99, 100, 32_600].map((frame) => view.shows(frame))).toEqual([true, false, true]);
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
