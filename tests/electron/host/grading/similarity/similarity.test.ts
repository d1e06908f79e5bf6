import { describe, expect, test } from 'vitest';
import {
  ChangedCode,
  changedCodeOf,
} from '../../../../../electron/host/grading/similarity/changed-code.ts';
import { findSimilar } from '../../../../../electron/host/grading/similarity/find-similar.ts';
import { readSources } from '../../../../../electron/host/workspace/sources.ts';
import { scratchTree } from '../../../../support/scratch.ts';
import { chooser, disguised, DISGUISES, independentSolution, type Tree } from './made-up-class.ts';

const base = await readSources(scratchTree());
const solution = await readSources(scratchTree('solution'));
const { renamed, reordered, commented, reformatted } = DISGUISES;

const worksOf = (trees: Record<string, Tree>, against = base) =>
  Object.entries(trees).map(([name, tree]) => ({ name, code: changedCodeOf(against, tree) }));
const pairsIn = (works) => findSimilar(works).map(({ a, b }) => `${a} ${b}`);
const withFile = (tree: Tree, name: string, text: string) =>
  new Map([...tree, [name, Buffer.from(text)]]);

test('two identical trees and a third with other names are all similar', () => {
  const third = disguised(base, solution, [renamed]);
  expect(findSimilar(worksOf({ first: solution, second: solution, third }))).toMatchObject([
    { a: 'first', b: 'second', score: 1 },
    { a: 'first', b: 'third', score: 1 },
    { a: 'second', b: 'third', score: 1 },
  ]);
});

test('copies are listed even if they are most of the class', () => {
  const copies = Array.from({ length: 30 }, (_, at) => [`copy${at}`, solution]);
  const works = worksOf({
    own: independentSolution(base, 1),
    ...Object.fromEntries(copies),
    other: disguised(base, solution, [renamed, reordered]),
  });
  const pairs = findSimilar(works);
  const listed = new Set(pairs.flatMap(({ a, b }) => [a, b]));
  expect([...listed].sort()).toEqual([...copies.map(([name]) => name), 'other'].sort());
  expect(pairs.length).toBeLessThan(8 * works.length);
});

test('the matches are the same lines on both sides, and none of the base', () => {
  const works = worksOf({ first: solution, second: disguised(base, solution, [reordered]) });
  const [{ matches }] = findSimilar(works);
  const [left, right] = (['a', 'b'] as const).map((side, at) =>
    matches.map(({ [side]: { path, first, last } }) =>
      works[at].code.files
        .find((file) => file.path === path)
        ?.text.split('\n')
        .slice(first - 1, last)
        .join('\n'),
    ),
  );
  const handler = left.findIndex((text) => text?.startsWith('int uvmunshare('));
  expect(left[handler]).toContain('kfree(frame);');
  expect(right[handler]).toBe(left[handler]);
  expect(left.join()).not.toContain('kfreebytes');
});

test('the base is nobody’s work, however it is disguised', () => {
  const commentedEverywhere = new Map(
    [...base].map(([name, data]) => [name, Buffer.concat([data, Buffer.from('\n')])]),
  );
  const code = changedCodeOf(
    base,
    disguised(base, commentedEverywhere, [renamed, commented, reformatted]),
  );
  expect(code).toEqual({ hasOtherBase: false, files: [] });
});

test('a few lines in common are no evidence', () => {
  const tree = withFile(
    base,
    'kernel/cow.h',
    '#define PTE_COW (1L << 8)\nint uvmunshare(pagetable_t, uint64);\nvoid kref_increment(void *);\n',
  );
  expect(pairsIn(worksOf({ first: tree, second: tree, third: base, fourth: base }))).toEqual([]);
});

test('a team is not compared with itself, and its uploads count once', () => {
  const [{ code }] = worksOf({ solution });
  const uploads = ['1', '2', '3', '4', '5'].map((name) => ({ name, code, owners: ['40010001'] }));
  const pairs = pairsIn([...uploads, { name: 'other', code, owners: ['40010002'] }]);
  expect(pairs).toEqual(uploads.map(({ name }) => `${name} other`));
});

test('a copied kernel is found among much code of one’s own', () => {
  const program = (operator: string) =>
    `int main(void) {\n${Array.from({ length: 600 }, (_, at) => `total = total ${operator} ${at};`).join('\n')}\n}`;
  const [first, second] = ['+', '*'].map((operator) =>
    withFile(solution, 'user/cowtest.c', program(operator)),
  );
  expect(pairsIn(worksOf({ first, second }))).toEqual(['first second']);
});

test('trees that began from another xv6 are similar only if their own work is', () => {
  const other = new Map(
    [...base].map(([name, data]) => [
      name,
      Buffer.from(String(data).replaceAll('return', 'return (long)')),
    ]),
  );
  const [first, second] = [1, 2].map((seed) => independentSolution(other, seed));
  const works = worksOf({ first, second });
  expect(works.map(({ code }) => code.hasOtherBase)).toEqual([true, true]);
  expect(pairsIn(works)).toEqual([]);
  expect(pairsIn([...works, ...worksOf({ copy: disguised(other, first, [renamed]) })])).toEqual([
    'first copy',
  ]);
});

test('half-written code is compared too, and what is stored survives JSON', () => {
  const tree = withFile(
    solution,
    'kernel/half.c',
    '} ) ; ; for ( ; "open\n#define\n{ { case /* never closed',
  );
  const [first, second] = worksOf({ first: tree, second: tree });
  const code = ChangedCode.parse(JSON.parse(JSON.stringify(second.code)));
  expect(findSimilar([first, { ...second, code }])).toMatchObject([{ score: 1 }]);
});

test('where everyone writes the same statements, their order tells a copy', () => {
  const lines = ['+', '-', '*', '/', '|', '&', '^', '<<'].map(
    (sign) => `my_a = my_b[my_c] ${sign} my_d;`,
  );
  const trees: Record<string, Tree> = {};
  for (let at = 0; at < 40; at++) {
    const pick = chooser(at);
    const body = Array.from({ length: 40 }, () => pick(...lines)).join('\n');
    trees[`s${at}`] = withFile(solution, 'kernel/own.c', `void my_own(void) {\n${body}\n}\n`);
  }
  trees.copy = disguised(base, trees.s7, [renamed, reformatted]);
  expect(pairsIn(worksOf(trees))).toEqual(['s7 copy']);
});

describe.each([1000, 2000, 3000])('in a class of 100, made from seed %i', (seed) => {
  test('disguised copies rank first', () => {
    const all = Object.values(DISGUISES);
    const disguises = [
      ...all.map((one) => [one]),
      [DISGUISES.padded, reordered, renamed, reformatted, commented],
    ];
    const trees: Record<string, Tree> = {};
    for (let at = 0; at < 100 - disguises.length; at++)
      trees[`s${at}`] = independentSolution(base, seed + at);
    const planted = disguises.map((each, at) => {
      trees[`copy${at}`] = disguised(base, trees[`s${at * 7}`], each);
      return `s${at * 7} copy${at}`;
    });
    const pairs = findSimilar(worksOf(trees));
    expect(
      pairs
        .slice(0, planted.length)
        .map(({ a, b }) => `${a} ${b}`)
        .sort(),
    ).toEqual(planted.sort());
    // There are 4,950 pairs, and most share the program that staff gave out.
    expect(pairs.length).toBeLessThan(100);
  });
});
