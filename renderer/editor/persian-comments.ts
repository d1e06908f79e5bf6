import { monaco } from './monaco.ts';

/** A comment's opening, then its text if that starts with a letter of the Persian script. */
const COMMENT = String.raw`((?://+|/\*+|#|^\s*\*)\s*)([\u0621-\u06d3].*?)\s*(?:\*/|$)`;
const MAX_COMMENTS = 5000;

/**
 * Lays out Persian comments from the right. In a left-to-right line, the phrases on either side of
 * an English word such as `kalloc` would otherwise be swapped.
 */
export function orientPersianComments(model: monaco.editor.ITextModel): void {
  let decorations: string[] = [];
  const update = (): void => {
    const found = model.findMatches(COMMENT, false, true, true, null, true, MAX_COMMENTS);
    const wanted = found.map(({ range: { startLineNumber: line, startColumn }, matches }) => {
      const [, opening = '', text = ''] = matches ?? [];
      const start = startColumn + opening.length;
      return {
        range: new monaco.Range(line, start, line, start + text.length),
        options: { inlineClassName: 'persian-comment', inlineClassNameAffectsLetterSpacing: true },
      };
    });
    decorations = model.deltaDecorations(decorations, wanted);
  };
  model.onDidChangeContent(update);
  update();
}
