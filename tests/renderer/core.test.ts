import { createElement } from 'react';
import { renderToStaticMarkup } from 'react-dom/server';
import { describe, expect, it } from 'vitest';
import { Latest } from '../../renderer/core/latest.ts';
import { frontPanel, isInFront, useLayout } from '../../renderer/core/layout.ts';
import { addPanel, panelsIn } from '../../renderer/core/panels.ts';
import { createSlot } from '../../renderer/core/slots.tsx';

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
  addPanel('memory', 20, { ...panel('manual'), fullHeight: true });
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

  it('are hidden in the inspector while a full-height panel is in front', () => {
    expect(isInFront('first', layout({}))).toBe(true);
    expect(isInFront('first', layout({ memory: 'manual' }))).toBe(false);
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
