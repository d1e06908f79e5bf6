import { isRightToLeft } from '../core/index.ts';

const MIRRORED = `
  .monaco-menu { direction: rtl }
  .monaco-action-bar { text-align: right !important }
  .keybinding { text-align: left !important }`;

/**
 * Monaco opens its context menu in a shadow root, which no style sheet of the page reaches.
 * Returns the function that stops watching `container` for it.
 */
export function mirrorMenuIn(container: HTMLElement): () => void {
  const observer = new MutationObserver(() => {
    const root = container.querySelector('.shadow-root-host')?.shadowRoot;
    if (!root || root.adoptedStyleSheets.length > 0) return;
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(MIRRORED);
    root.adoptedStyleSheets = [sheet];
  });
  if (isRightToLeft) observer.observe(container, { childList: true });
  return () => observer.disconnect();
}
