import { describe, expect, it } from 'vitest';
import { literally } from '../../renderer/editor/markdown.ts';
import { expressionAt } from '../../renderer/debug/hover-text.ts';
import { mapLine } from '../../renderer/editor/line-map.ts';
import { instructionAt, fractionOf, zoomSpan } from '../../renderer/timeline/span.ts';

/** One letter for each line. */
const follow = (from: string, to: string, line: number) =>
  mapLine([...from].join('\n'), [...to].join('\n'), line);

describe('a line that is followed through an edit', () => {
  it('moves only for changes above it', () => {
    expect(follow('abc', 'xyabc', 2)).toEqual({ line: 4, intact: true });
    expect(follow('abc', 'abcxy', 2)).toEqual({ line: 2, intact: true });
    expect(follow('abcd', 'cd', 3)).toEqual({ line: 1, intact: true });
  });

  it('is distinguished from identical lines by its neighbours, between two changes', () => {
    expect(follow('a}b}c}d', 'xy}b}c}z', 4)).toEqual({ line: 5, intact: true });
  });

  it('keeps its position when it is rewritten, and moves to the next when it is deleted', () => {
    expect(follow('abc', 'axc', 2)).toEqual({ line: 2, intact: false });
    expect(follow('abcde', 'ae', 4)).toEqual({ line: 2, intact: false });
    expect(follow('abc', 'a', 3)).toEqual({ line: 1, intact: false });
  });
});

describe('a hover', () => {
  it('evaluates a member together with what it belongs to', () => {
    const line = 'x = f(a, cpus[id].proc->sz + 1);';
    expect(expressionAt(line, line.indexOf('sz'), line.indexOf('sz') + 2)).toBe(
      'cpus[id].proc->sz',
    );
    expect(expressionAt(line, line.indexOf('id'), line.indexOf('id') + 2)).toBe('id');
  });

  it('keeps a guest’s text inside its code block', () => {
    expect(literally('````\n[link](x)')).toBe('`````c\n````\n[link](x)\n`````');
  });
});

describe('zooming the timeline', () => {
  it('keeps the moment under the pointer in its place', () => {
    const span = zoomSpan({ from: 0, to: 8000 }, 4, 6000, 8000)!;
    expect(span.to - span.from).toBe(2000);
    expect(fractionOf(span, 6000)).toBe(0.75);
    expect(instructionAt(span, 0.75)).toBe(6000);
  });

  it('stays within the run, and ends at the whole of it', () => {
    expect(zoomSpan({ from: 6000, to: 8000 }, 0.5, 6000, 8000)).toEqual({ from: 4000, to: 8000 });
    expect(zoomSpan({ from: 4000, to: 8000 }, 0.5, 6000, 8000)).toBeNull();
  });
});
