import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import ts from 'typescript';
import { describe, expect, it } from 'vitest';
import { MONACO_PERSIAN } from '../../renderer/editor/monaco-messages.fa.ts';
import { CHECKOUT } from '../support/scratch.ts';

const PERSIAN_LETTER = /[\u0621-\u06d3]/;
/** Names that may make up a whole entry. */
const NAMES = /\b(xv6 Lab|fork|exec|exit|panic|Makefile|Markdown|Perl)\b/g;

function filesIn(folder: string, name: RegExp) {
  return readdirSync(path.join(CHECKOUT, folder), { recursive: true, encoding: 'utf8' })
    .filter((file) => name.test(path.basename(file)))
    .map((file) => path.join(folder, file));
}

const read = (file: string) => readFileSync(path.join(CHECKOUT, file), 'utf8');

/** Every text that a catalogue can show, in its functions too, but for what `ltr` marks as code. */
function textsIn(node: ts.Node): string[] {
  if (ts.isImportDeclaration(node) || ts.isTypeNode(node)) return [];
  if (ts.isCallExpression(node) && node.expression.getText() === 'ltr') return [];
  if (ts.isBinaryExpression(node) && /^[!=]==$/.test(node.operatorToken.getText())) return [];
  if (ts.isPropertyAssignment(node)) return textsIn(node.initializer);
  if (ts.isStringLiteralLike(node)) return [node.text];
  if (ts.isTemplateExpression(node)) {
    const { head, templateSpans: spans } = node;
    const text = [head, ...spans.map((span) => span.literal)].map((part) => part.text).join('…');
    return [text, ...spans.flatMap((span) => textsIn(span.expression))];
  }
  return node.getChildren().flatMap(textsIn);
}

function textsOf(source: string) {
  return textsIn(ts.createSourceFile('messages.fa.ts', source, ts.ScriptTarget.Latest, true));
}

/** A word with no Persian around it, or a phrase in the middle of Persian. */
function isEnglish(text: string) {
  const english = PERSIAN_LETTER.test(text)
    ? /\b[A-Za-z][a-z]* [a-z]+ [a-z]+\b/
    : /(?<![\w./-])[A-Za-z][a-z]+(?![\w/-]|\.\w)/;
  return english.test(text.replace(NAMES, ''));
}

describe('the Persian catalogues', () => {
  const files = [...filesIn('renderer', /\.fa\.ts$/), 'electron/protocol/commands.fa.ts'];

  it('exist for every English one', () => {
    const english = filesIn('renderer', /^messages\.en\.ts$/);
    expect(english.length).toBeGreaterThan(10);
    const hasPersian = (file: string) =>
      existsSync(path.join(CHECKOUT, file.replace(/en\.ts$/, 'fa.ts')));
    expect(english.filter((file) => !hasPersian(file))).toEqual([]);
  });

  it.each(files)('%s has nothing left in English, and no Arabic letter forms', (file) => {
    const texts = textsOf(read(file));
    expect(texts.some((text) => PERSIAN_LETTER.test(text))).toBe(true);
    expect(texts.filter(isEnglish)).toEqual([]);
    expect(texts.filter((text) => /[\u064a\u0643\u0660-\u0669]/.test(text))).toEqual([]);
  });

  it('would be caught with English in a string, a function or a sentence', () => {
    const source =
      "({ a: 'Close', b: (n) => `${n} frames`, c: 'خطا: try it again', d: 'پرچم COW', e: 'vm.c' })";
    expect(textsOf(source).filter(isEnglish)).toEqual(['Close', '… frames', 'خطا: try it again']);
  });
});

describe("the editor's Persian messages", () => {
  it('answer messages that this release of Monaco has', () => {
    const sources = filesIn('node_modules/monaco-editor/esm/vs', /\.js$/)
      .filter((file) => /[\\/]vs[\\/](base|editor|platform)[\\/]/.test(file))
      .map(read);
    const messages = sources.flatMap((source) =>
      [...source.matchAll(/localize2?\(\d+, (["'])((?:\\.|(?!\1).)*)\1/g)].map((match) => match[2]),
    );
    expect(Object.keys(MONACO_PERSIAN).filter((text) => !messages.includes(text))).toEqual([]);
  });

  it('keep the placeholders that Monaco fills in', () => {
    const placeholders = (text: string) => (text.match(/\{\d+\}/g) ?? []).sort();
    for (const [english, persian] of Object.entries(MONACO_PERSIAN))
      expect(placeholders(persian), english).toEqual(placeholders(english));
  });
});
