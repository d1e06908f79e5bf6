/** The Persian that users read follows the table in docs/glossary.md. */
import { Lexer, type Tokens } from 'marked';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { CHECKOUT } from './support/scratch.ts';

/** One message, or one document, in both languages. */
interface Translation {
  readonly name: string;
  readonly en: string;
  readonly fa: string;
}

const read = (file: string) => readFileSync(path.join(CHECKOUT, file), 'utf8');

function filesIn(folders: string[], pattern: RegExp): string[] {
  return folders
    .flatMap((folder) =>
      readdirSync(path.join(CHECKOUT, folder), { recursive: true, encoding: 'utf8' }).map(
        (file) => `${folder}/${file.replaceAll('\\', '/')}`,
      ),
    )
    .filter((file) => pattern.test(file));
}

const table = Lexer.lex(read('docs/glossary.md')).find(({ type }) => type === 'table');

/** Longest first, so that "stack frame" is recognised before "frame". */
const TERMS = (table as Tokens.Table).rows
  .flatMap(([english, persian]) =>
    english.text
      .replace(/ \(.*/, '')
      .split(', ')
      .map((en) => ({ en, fa: persian.text, isAmbiguous: english.text.includes('(') })),
  )
  .sort((a, b) => b.en.length - a.en.length);

const FORBIDDEN = (table as Tokens.Table).rows.flatMap(
  ([, , words]) => words.text.match(/[^،\s][^،]*/g) ?? [],
);

/** A word is found with any ending, but not in the middle of another word. */
function forbiddenWords({ name, fa }: Translation): string[] {
  return FORBIDDEN.filter((word) => new RegExp(`(?<!\\p{L})${word}`, 'u').test(fa)).map(
    (word) => `${name} has ${word}`,
  );
}

/** The first word of a Persian term may change its ending, as in جدول‌های صفحه. */
function hasTerm(text: string, term: string): boolean {
  return new RegExp(term.replace(/(\u200cی)? /, '\\S* ')).test(text);
}

/** A word in a command line, in a path or before an article (a verb) is not a term. */
function missingTerms({ name, en, fa }: Translation): string[] {
  let rest = en.replace(/xv6lab[\w ]*/g, '…');
  return TERMS.flatMap((term) => {
    const word = `${term.en.replaceAll(' ', '[ -]')}(e?s)?`;
    const pattern = term.isAmbiguous
      ? `^${word}$`
      : `(?<![\\w./-])${word}(?![\\w/-]|\\.\\w| the | an? )`;
    const before = rest;
    rest = rest.replace(new RegExp(pattern, 'gi'), '…');
    // "frame" may be short for "stack frame".
    const isTranslated = TERMS.some((each) => each.en.endsWith(term.en) && hasTerm(fa, each.fa));
    return rest === before || isTranslated ? [] : [`${name} lacks ${term.fa}`];
  });
}

/** The text of each entry of a catalogue. `withHelpers` adds that of the file's constants and functions that it uses. */
function entriesOf(source: string, withHelpers: boolean): Map<string, string> {
  const { statements } = ts.createSourceFile('messages.ts', source, ts.ScriptTarget.Latest, true);
  const declarations = new Map<string, ts.Node>();
  for (const statement of statements) {
    if (ts.isFunctionDeclaration(statement))
      declarations.set(statement.name!.text, statement.body!);
    if (!ts.isVariableStatement(statement)) continue;
    for (const { name, initializer } of statement.declarationList.declarations)
      declarations.set(name.getText(), initializer!);
  }

  const textOf = (node: ts.Node, used: string[]): string[] => {
    if (ts.isTypeNode(node)) return [];
    if (ts.isBinaryExpression(node) && /^[!=]==$/.test(node.operatorToken.getText())) return [];
    if (ts.isPropertyAssignment(node)) return textOf(node.initializer, used);
    if (ts.isPropertyAccessExpression(node)) return textOf(node.expression, used);
    if (ts.isStringLiteral(node) || ts.isTemplateLiteralToken(node)) return [node.text];
    const name = withHelpers && ts.isIdentifier(node) ? node.text : '';
    if (declarations.has(name) && !used.includes(name))
      return textOf(declarations.get(name)!, [...used, name]);
    return node.getChildren().flatMap((child) => textOf(child, used));
  };

  const entries = new Map<string, string>();
  const add = (key: string, node: ts.Node): void => {
    if (ts.isSatisfiesExpression(node) || ts.isAsExpression(node)) add(key, node.expression);
    else if (ts.isPropertyAssignment(node)) add(key, node.initializer);
    else if (!ts.isObjectLiteralExpression(node)) entries.set(key, textOf(node, []).join('…'));
    else
      for (const property of node.properties) add(`${key}.${property.name?.getText()}`, property);
  };
  for (const [name, node] of declarations) add(name.replace(/^(english|persian)$/, ''), node);
  return entries;
}

function inCatalogue(file: string): Translation[] {
  const twin = file.replace(/fa\.ts$/, 'en.ts');
  const english = entriesOf(existsSync(path.join(CHECKOUT, twin)) ? read(twin) : '', false);
  return [...entriesOf(read(file), true)].map(([key, fa]) => ({
    name: `${file} ${key}`,
    en: english.get(key) ?? '',
    fa,
  }));
}

function inJson(file: string): Translation[] {
  const found: Translation[] = [];
  JSON.parse(read(file), (_, value) => {
    if (value?.fa) found.push({ name: `${file} "${value.en}"`, ...value });
    return value;
  });
  return found;
}

/** A document is translated freely, so only its Persian is read. */
const inDocument = (file: string): Translation => ({ name: file, en: '', fa: read(file) });

const TRANSLATIONS = [
  ...filesIn(['electron', 'renderer'], /\.fa\.ts$/).flatMap(inCatalogue),
  ...filesIn(['xv6'], /\.json$/).flatMap(inJson),
  ...filesIn(['xv6', 'docs'], /\/fa\/.+\.(md|svg)$|\.fa\.md$/).map(inDocument),
];

test('the catalogues, the manifests, the handout and the guide are all read', () => {
  const named = (part: string) => TRANSLATIONS.filter(({ name }) => name.includes(part));
  for (const part of ['electron/', 'renderer/', 'assignment.json', 'failures.json'])
    expect(
      named(part).filter(({ en }) => /\bfork\b/.test(en)),
      part,
    ).not.toEqual([]);
  for (const part of ['/fa/04-fault.md', '/fa/fault.svg', 'student.fa.md'])
    expect(named(part), part).toHaveLength(1);
});

test('no Persian text has a word that the glossary forbids', () => {
  expect(TRANSLATIONS.flatMap(forbiddenWords)).toEqual([]);
});

test('a message with an English term has its Persian term', () => {
  expect(TRANSLATIONS.flatMap(missingTerms)).toEqual([]);
});

test.each([
  ['Check', 'بررسی', ['it lacks آزمون']],
  ['Check the number.', 'شماره را بررسی کنید.', []],
  ['A page fault', 'یک خطای صفحه', ['it has خطای صفحه', 'it lacks نقص صفحه']],
  ['Shared read-only', 'مشترک خواندنی', ['it has مشترک خواندنی', 'it lacks فقط‌خواندنی']],
  ['Two addresses', 'نشانی‌ها', ['it has نشانی', 'it lacks آدرس']],
  ['The page tables', 'جدول‌های صفحه', []],
  ['process the file', 'فایل را پردازش کند', []],
  ['A stack frame', 'یک فریم پشته', []],
])('"%s" as "%s" gives %j', (en, fa, expected) => {
  const translation = { name: 'it', en, fa };
  expect([...forbiddenWords(translation), ...missingTerms(translation)]).toEqual(expected);
});

test('the text of an entry is found in a function, a nested entry and a constant', () => {
  const source = "const END = 'c'; const english = { x: { y: (n) => `a${n === 'z'}b${END}` } };";
  expect(entriesOf(source, true).get('.x.y')).toBe('a…b…c…');
});
