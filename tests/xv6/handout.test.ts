/** The handouts of the lab's own assignments. */
import { Lexer, walkTokens } from 'marked';
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { readCourse } from '../../electron/host/course/course.ts';
import { readHandout, readPicture } from '../../electron/host/handout/folder.ts';
import { locate } from '../../electron/host/handout/locate.ts';
import { TreeFiles } from '../../electron/host/workspace/tree-files.ts';
import type { HandoutStep } from '../../electron/protocol/handout.ts';
import { Language } from '../../electron/protocol/language.ts';
import { ATTRIBUTES, ELEMENTS } from '../../renderer/handout/svg.ts';
import { targetOf } from '../../electron/protocol/handout-links.ts';
import { CHECKOUT } from '../support/scratch.ts';

const STARTER = path.join(CHECKOUT, 'xv6', 'starter');
/**
 * `ownName` is one of the solution's. `givenNames` are those that the assignment itself sets,
 * and `interfaces` says that it also sets declarations, in blocks of code.
 */
const ASSIGNMENTS = [
  { name: 'cow', ownName: 'uvmunshare', givenNames: ['PTE_COW'], controls: 11 },
  { name: 'lazy', ownName: 'uvmdemand', givenNames: [], controls: 1 },
  { name: 'syscalls', ownName: '_proctick', givenNames: ['sys_getProcTick'], controls: 2, link: 'kernel/vm.c#copyout', interfaces: true },
  { name: 'scheduling', ownName: 'first_come', givenNames: ['SCHED_RR', 'SCHED_FCFS'], controls: 2, link: 'kernel/proc.c#yield', interfaces: true },
];

function textsIn(folder: string, pattern = /./) {
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile() && pattern.test(entry.name))
    .map((entry) => readFileSync(path.join(entry.parentPath, entry.name), 'utf8'));
}

function outline({ id, checks, blocks }: HandoutStep) {
  const links: string[] = [];
  const pictures: string[] = [];
  const headings: number[] = [];
  for (const block of blocks) {
    walkTokens(Lexer.lex(block.kind === 'text' ? block.markdown : block.answer!), (token) => {
      expect(token.type, id).not.toBe('html');
      if (token.type === 'text' && !token.tokens) expect(token.text, id).not.toMatch(/[*`]|\]\(/);
      if (token.type === 'link') links.push(token.href);
      if (token.type === 'image') pictures.push(token.href);
      if (token.type === 'heading') headings.push(token.depth);
    });
  }
  const questions = blocks.filter(({ kind }) => kind === 'question').length;
  return { id, checks, links: links.sort(), pictures, headings, questions };
}

describe.each(ASSIGNMENTS)('$name', async ({ name, ownName, givenNames, controls, link = 'kernel/vm.c#uvmcopy', interfaces }) => {
  const { assignment, handout: FOLDER } = await readCourse(undefined, name);
  const SOLUTION = path.join(assignment.folder, 'solution');
  const handouts = { en: await readHandout(FOLDER, 'en'), fa: await readHandout(FOLDER, 'fa') };

  test('both languages have the same steps, checks, links, diagrams and questions', () => {
    expect(handouts.fa.language).toBe('fa');
    expect(handouts.fa.steps.map(outline)).toEqual(handouts.en.steps.map(outline));
  });

  test('every check is taught in one step, and every step has two to four questions', () => {
    const { steps } = handouts.en;
    expect(steps.flatMap(({ checks }) => checks).sort()).toEqual(assignment.checks.map(({ id }) => id).sort());
    for (const { id, questions } of steps.map(outline)) expect([2, 3, 4], id).toContain(questions);
  });

  test('every link leads to a step, a command, or its own place in the starter', async () => {
    const { steps } = handouts.en;
    const ids = steps.map(({ id }) => id);
    const links = new Set(steps.flatMap((step) => outline(step).links));
    expect(links).toContain(link);
    for (const link of links) {
      const target = targetOf(link, ids);
      expect(target.kind, link).not.toBe('external');
      if (target.kind !== 'code') continue;
      const place = await locate(new TreeFiles(STARTER), target.path, target.names);
      expect(place?.path, link).toBe(target.path);
      expect(place?.definition !== null, link).toBe(target.names.length > 0);
    }
  });

  describe.each(Language.options)('in %s', (language) => {
    const texts = textsIn(path.join(FOLDER, language));

    test('the diagrams use only what the window draws', async () => {
      const names = handouts[language].steps.flatMap((step) => outline(step).pictures);
      expect(names).toHaveLength(textsIn(path.join(FOLDER, language), /\.svg$/).length);
      for (const name of names) {
        const picture = await readPicture(FOLDER, language, name);
        const inner = (picture.kind === 'svg' ? picture.source : '').replace(/^<svg.*/, '');
        expect(/[\u0600-\u06ff]/.test(inner), name).toBe(language === 'fa');
        for (const [, element] of inner.matchAll(/<(\w+)/g)) expect(ELEMENTS).toContain(element);
        for (const [, attribute] of inner.matchAll(/ ([\w-]+)="/g))
          expect([...ATTRIBUTES, 'style']).toContain(attribute);
      }
    });

    test('nothing of the solution appears: no run of eight tokens, and none of its names', () => {
      const runsIn = (sources: string[], length: number) =>
        new Set(
          sources.flatMap((source) => {
            const tokens = source.match(/\w+|[^\s\w`]/g) ?? [];
            return tokens.slice(length - 1).map((_, at) => tokens.slice(at, at + length).join(' '));
          }),
        );
      const ownRuns = (length: number) => {
        const given = runsIn(textsIn(STARTER), length);
        return [...runsIn(textsIn(SOLUTION), length)].filter((run) => !given.has(run));
      };
      const prose = texts.map((text) => (interfaces ? text.replace(/```c[^]*?```/g, '') : text));
      const [runs, words] = [runsIn(prose, 8), runsIn(texts, 1)];
      expect(ownRuns(8).filter((run) => runs.has(run))).toEqual([]);
      const names = ownRuns(1).filter((word) => /_|^uvm|^cowtest/.test(word));
      expect(names).toContain(ownName);
      expect(names.filter((name) => words.has(name))).toEqual(givenNames);
    });

    test('a control that a step tells the student to look for has that name in the window', () => {
      const catalogue = language === 'en' ? /^messages\.en\.ts$/ : /^messages\.fa\.ts$/;
      const labels = textsIn(path.join(CHECKOUT, 'renderer'), catalogue).join();
      const heading = { en: 'See it in the lab', fa: 'در آزمایشگاه ببینید' }[language];
      const named = texts
        .flatMap((text) => text.split('\n## ').filter((section) => section.startsWith(heading)))
        .flatMap((section) => [...section.matchAll(/\*\*(.+?)\*\*/g)].map(([, bold]) => bold))
        .filter((bold) => !bold.endsWith('.') && bold.split(' ').length <= 4);
      expect(named.length).toBeGreaterThanOrEqual(controls);
      expect(named.filter((label) => !labels.includes(`'${label}'`))).toEqual([]);
    });
  });

  test('the Persian has no Arabic letters or digits, and no space in place of a half-space', () => {
    for (const text of textsIn(path.join(FOLDER, 'fa')))
      expect(text).not.toMatch(/[يك٠-٩]|\sن?می |\sها[\s.،]/);
  });
});
