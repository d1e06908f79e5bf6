import { createElement } from 'react';
import { renderToStaticMarkup } from 'react-dom/server';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { Latest } from '../../renderer/core/latest.ts';
import { followMovedPanels, frontPanel, isInFront, useLayout } from '../../renderer/core/layout.ts';
import { addPanel, panelsIn } from '../../renderer/core/panels.ts';
import {
  centreRowsFor,
  columnsFor,
  MIN_WIDTHS,
  sizesOf,
} from '../../renderer/core/shell/arrangements.ts';
import { createSlot } from '../../renderer/core/slots.tsx';
import { showToast, useToasts } from '../../renderer/core/ui/toasts.tsx';

describe('the guard against a stale reply', () => {
  it('accepts only the operation that began last, until it is cancelled', () => {
    const latest = new Latest();
    const [first, second] = [latest.begin(), latest.begin()];
    expect([first(), second()]).toEqual([false, true]);
    latest.cancel();
    expect(second()).toBe(false);
  });

  it('lets watchers overlap', () => {
    const latest = new Latest();
    const watchers = [latest.watch(), latest.watch()];
    expect(watchers.map((isLatest) => isLatest())).toEqual([true, true]);
    latest.cancel();
    expect(watchers.map((isLatest) => isLatest())).toEqual([false, false]);
  });
});

describe('registered panels', () => {
  const panel = (id: string) => ({ id, title: id, Content: () => null });
  addPanel('inspector', 30, { ...panel('locks'), debugOnly: true });
  addPanel('inspector', 20, panel('second'));
  addPanel('inspector', 10, panel('first'));
  addPanel('memory', 10, panel('map'));
  addPanel('side', 10, panel('manual'));
  const layout = (front: Record<string, string>) => ({ ...useLayout.getState(), front });

  it('are sorted by order, and some have a tab only in the debugger', () => {
    const ids = (debugging: boolean) => panelsIn('inspector', debugging).map(({ id }) => id);
    expect(ids(false)).toEqual(['first', 'second']);
    expect(ids(true)).toEqual(['first', 'second', 'locks']);
  });

  it('fall back to the first when a saved layout names one that is not there', () => {
    expect(frontPanel(layout({ inspector: 'second' }), 'inspector').id).toBe('second');
    expect(frontPanel(layout({ inspector: 'removed' }), 'inspector').id).toBe('first');
  });

  it('are in front where they are now, if an earlier release had them in another dock', () => {
    expect(followMovedPanels({ memory: 'manual', side: 'files', inspector: 'second' })).toEqual({
      side: 'manual',
      inspector: 'second',
    });
  });

  it('report an id that no feature registers', () => {
    expect(() => isInFront('misspelt')).toThrow('misspelt');
  });
});

it('a slot renders what was added to it, in order and with its props', () => {
  const slot = createSlot<{ name: string }>();
  slot.add(20, ({ name }) => name);
  slot.add(10, () => 'hello ');
  expect(renderToStaticMarkup(createElement(slot.Items, { name: 'xv6' }))).toBe('hello xv6');
});

describe('the arrangements', () => {
  const activities = [false, true].flatMap((debugging) =>
    [false, true].map((large) => ({ debugging, large })),
  );

  it('give every column its least width in the smallest window', () => {
    for (const activity of activities) {
      const { sizes } = columnsFor(activity, 960);
      for (const [id, least] of Object.entries(MIN_WIDTHS))
        expect(Math.round(sizes[id] * 9.36)).toBeGreaterThanOrEqual(least);
    }
  });

  it('take from the editor what sizes from a wider window lack', () => {
    const columns = columnsFor({ debugging: false, large: true }, 1024);
    const { side, centre, end } = sizesOf(columns, { side: 20, centre: 60, end: 20 });
    expect([side, centre, end].map((each) => Math.round(each * 10))).toEqual([276, 344, 380]);
  });

  it('keep the keys that earlier releases stored sizes under, and share none', () => {
    const keys = activities.flatMap((each) => [
      columnsFor(each, 1366).key,
      centreRowsFor(each).key,
    ]);
    expect(keys.slice(0, 2)).toEqual(['columns', 'centre-rows']);
    expect(new Set(keys).size).toBe(keys.length);
  });
});

it('a toast goes by itself, an error later, and neither while it is being read', () => {
  const page = { hidden: false, querySelector: vi.fn(() => null) };
  vi.useFakeTimers();
  vi.stubGlobal('document', page);
  onTestFinished(() => void vi.useRealTimers().unstubAllGlobals());
  const after = (seconds: number) => {
    vi.advanceTimersByTime(seconds * 1000);
    return useToasts.getState().toasts.map(({ tone }) => tone);
  };
  showToast({ tone: 'note', message: 'Saved' });
  showToast({ tone: 'error', message: 'Failed' });
  expect(after(5)).toEqual(['note', 'error']);
  expect(after(5)).toEqual(['error']);
  page.querySelector.mockReturnValue({});
  expect(after(60)).toEqual(['error']);
  page.querySelector.mockReturnValue(null);
  expect(after(15)).toEqual([]);
});
