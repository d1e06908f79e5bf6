import { createElement } from 'react';
import { renderToStaticMarkup } from 'react-dom/server';
import { describe, expect, test } from 'vitest';
import type { CheckResult } from '../../electron/protocol/checks.ts';
import { type Embeds, Markdown } from '../../renderer/handout/markdown.tsx';
import { stepStatus, resultStatus } from '../../renderer/handout/status.ts';
import { drawSvg, type SvgNode } from '../../renderer/handout/svg.ts';
import { targetOf } from '../../electron/protocol/handout-links.ts';

describe('Markdown', () => {
  const embeds: Embeds = {
    Link: ({ address, children }) => ['[', children, ` to ${address}]`],
    Picture: ({ address }) => `[picture ${address}]`,
  };
  const html = (text: string) => renderToStaticMarkup(createElement(Markdown, { text, embeds }));

  test('becomes elements', () => {
    expect(html('## A\n\n3. *b* `<c>` [d](e.c) ![](f.png) &zwnj;&#x41;&other; \\*')).toBe(
      '<h3>A</h3><ol start="3"><li><em>b</em> <code class="code">&lt;c&gt;</code> [d to e.c] [picture f.png] \u200cA&amp;other; *</li></ol>',
    );
  });

  test.each([
    '<script>alert(1)</script>',
    'a <img src="x" onerror="alert(1)"> b',
    '| <iframe src="x"> |\n|---|\n| <style>*{}</style> |',
    '&lt;script&gt;&#60;b&#62; &#9999999;',
    '> - <svg onload="alert(1)"><a href="javascript:alert(1)">',
  ])('keeps %s as text', (text) => {
    const markup = html(text);
    expect(markup).toContain('&lt;');
    expect(markup).not.toMatch(/<(script|img|iframe|style|svg|a|b)\b/);
  });

  test('leaves a paragraph with hundreds of marks as typed, and only that one', () => {
    const marks = '_a*'.repeat(300);
    expect(html(`*a* ${marks}\n\n*b*`)).toBe(`<p>*a* ${marks}</p><p><em>b</em></p>`);
  });

  test('that is nested without end is shown as typed', () => {
    expect(html(`${'>'.repeat(20_000)} deep`)).toContain('&gt; deep');
  });
});

test.each([
  'https://example.invalid/a.c',
  'javascript:alert(1)',
  'file:///a.c',
  '//example.invalid',
  '\\\\example.invalid\\a',
  'C:\\a.c',
  'lab:closeWorkspace',
  'lab:constructor',
  '',
])('a link to "%s" leads nowhere', (address) => {
  expect(targetOf(address, [])).toEqual({ kind: 'external' });
});

test('a link leads to a step, a command or code', () => {
  expect(targetOf(`./${encodeURI('۲ گام.md')}`, ['۲ گام.md'])).toEqual({
    kind: 'step',
    id: '۲ گام.md',
  });
  expect(targetOf('lab:hand-in', [])).toEqual({ kind: 'command', command: 'handIn' });
  expect(targetOf('100%.c#a,b', [])).toEqual({ kind: 'code', path: '100%.c', names: ['a', 'b'] });
});

describe('an SVG', () => {
  const node = (nodeName: string, attributes = {}, ...childNodes: SvgNode[]): SvgNode => ({
    nodeName,
    nodeValue: null,
    childNodes,
    attributes: Object.entries<string>(attributes).map(([name, value]) => ({ name, value })),
  });
  const words = (nodeValue: string): SvgNode => ({ nodeName: '#text', nodeValue, childNodes: [] });
  const drawn = (...children: SvgNode[]) =>
    renderToStaticMarkup(
      drawSvg(
        node('svg', { viewBox: '0 0 9 9', onload: 'x', style: 'opacity:0' }, ...children),
        'd',
        'p-',
      ),
    ).replace('<svg class="diagram" viewBox="0 0 9 9" role="img" aria-label="d">', '');

  test('keeps its shapes, text, markers and colours, under names of its own', () => {
    const style = 'fill: var(--text); position: fixed; stroke-width: 2';
    expect(
      drawn(
        node('marker', { id: 'root' }),
        node('path', { class: 'card shared', style, 'marker-end': 'url(#root)' }),
        node('text', {}, words('<b>')),
      ),
    ).toBe(
      '<marker id="p-root"></marker><path class="diagram-card diagram-shared" marker-end="url(#p-root)" fill="var(--text)" stroke-width="2"></path><text>&lt;b&gt;</text></svg>',
    );
  });

  test('loses whatever could run or load', () => {
    const address = 'https://example.invalid/a';
    const dangers = ['script', 'style', 'image', 'use', 'a', 'foreignObject', 'set', 'animate'];
    const rect = node('rect', {
      onclick: 'x',
      href: address,
      dangerouslySetInnerHTML: 'x',
      fill: `var(--none, URL(${address}))`,
      stroke: `u\\72 l(${address})`,
      style: `marker-end: url(${address}#a)`,
    });
    expect(drawn(...dangers.map((name) => node(name, { href: address }, words('x'))), rect)).toBe(
      '<rect></rect></svg>',
    );
  });

  test('needs a size', () => {
    expect(drawSvg(node('svg'), '', '')).toBeNull();
    expect(drawSvg(node('html', { viewBox: '0 0 9 9' }), '', '')).toBeNull();
    expect(drawSvg(node('svg', { width: '9px', height: '9' }), '', '')).not.toBeNull();
  });
});

test('a step looks done only when all its checks have earned their points', () => {
  expect(resultStatus({ status: 'pass', earned: 0, points: 20 } as CheckResult)).toBe('noPoints');
  expect(resultStatus({ status: 'pass', earned: 0, points: 0 } as CheckResult)).toBe('pass');
  expect(stepStatus(['pass', 'pass'])).toBe('pass');
  expect(stepStatus(['pass', 'waiting'])).toBe('partial');
  expect(stepStatus(['waiting', 'waiting'])).toBe('waiting');
  expect(stepStatus(['pass', 'noPoints'])).toBe('noPoints');
  expect(stepStatus(['waiting', 'fail'])).toBe('fail');
  expect(stepStatus(['fail', 'outdated'])).toBe('outdated');
});
