import { AxeBuilder } from '@axe-core/playwright';
import type { Page } from '@playwright/test';

/** The serious and critical faults that axe finds. A theme changes only the colours. */
export async function accessibilityFaults(
  page: Page,
  { part, coloursOnly }: { part?: string; coloursOnly?: boolean },
) {
  // Without `preload`, axe asks for no style sheet, which the content policy would refuse.
  const axe = new AxeBuilder({ page })
    .setLegacyMode()
    .options({ preload: false, resultTypes: ['violations'] });
  if (part) axe.include(part);
  if (coloursOnly) axe.withRules(['color-contrast', 'link-in-text-block']);
  const { violations } = await axe.analyze();
  return violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .flatMap(({ id, nodes }) =>
      nodes.map(({ target, any }) => `${id}: ${target.join(' ')} ${any[0]?.message ?? ''}`),
    );
}

/** The text and controls that are cut off where no scroll bar, ellipsis or list of tabs leads to them. */
export function clippedParts(page: Page) {
  return page.evaluate(() => {
    const scope = document.querySelector('dialog:modal') ?? document.body;
    const isCut = (element: Element, axis: 'X' | 'Y') => {
      const [from, to] = axis === 'X' ? (['left', 'right'] as const) : (['top', 'bottom'] as const);
      const box = element.getBoundingClientRect();
      const [start, end] = [box[from], box[to]];
      for (let outer = element.parentElement; outer; outer = outer.parentElement) {
        const style = getComputedStyle(outer);
        const overflow = style[`overflow${axis}`];
        if (overflow === 'visible') continue;
        const scrolls = overflow === 'auto' && style.scrollbarWidth !== 'none';
        const isListed = outer.matches('[role=tablist]:has(+ * button)');
        const isShortened = style.textOverflow === 'ellipsis' || style.webkitLineClamp !== 'none';
        // A panel's own frame is a scroll container too, but nothing in it is meant to overflow.
        if ((scrolls && !outer.matches('[data-panel] > *')) || isListed || isShortened)
          return false;
        const limit = outer.getBoundingClientRect();
        if (start < limit[from] - 1 || end > limit[to] + 1) return true;
      }
      return false;
    };
    const hasText = (element: Element) =>
      [...element.childNodes].some((node) => node instanceof Text && node.data.trim());
    const spillsOut = (element: Element) =>
      element.matches('.title-bar > div, .counters > div, .button') &&
      element.scrollWidth > element.clientWidth + 1;
    return [
      ...scope.querySelectorAll('*:not(.monaco-editor *, .xterm *, svg *, .screen-reader-only)'),
    ]
      .filter((element) => element.checkVisibility({ visibilityProperty: true }))
      .filter(
        (element) =>
          element.getClientRects().length > 0 && !element.closest('.monaco-aria-container'),
      )
      .filter(
        (element) =>
          spillsOut(element) ||
          ((hasText(element) || element.matches('button, input, select')) &&
            (isCut(element, 'X') || isCut(element, 'Y'))),
      )
      .map(
        (element) =>
          `${element.tagName}.${element.className}: ${element.textContent?.slice(0, 40)}`,
      );
  });
}
