import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { assignmentTree } from '../../electron/host/course/assignment-tree.ts';
import { mergeTrees } from '../../electron/host/phases/merge.ts';
import { changesBetween } from '../../electron/host/workspace/changes.ts';
import { readSources } from '../../electron/host/workspace/sources.ts';
import { readZip } from '../../electron/host/workspace/zip.ts';
import { xv6lab } from '../support/cli.ts';
import { writeFiles } from '../support/courses.ts';
import { CHECKOUT, scratchFolder } from '../support/scratch.ts';
import { expect, test } from './fixtures.ts';
import { accessibilityFaults } from './screen-faults.ts';

const PHASES = [
  { id: 'syscalls', title: 'System calls', zip: '40011111_hw1' },
  { id: 'scheduling', title: 'Scheduling', zip: '40011111_40022222_hw2' },
  { id: 'cow', title: 'Copy-on-write', zip: '40011111_40022222_hw3' },
];

/** Makes the solution's changes in a tree that has other work too. Returns the files that change. */
async function solve(root: string, id: string) {
  const folder = path.join(CHECKOUT, 'xv6', 'assignments', id);
  const [starter, solution] = [
    await assignmentTree(folder, 'starter'),
    await assignmentTree(folder, 'solution'),
  ];
  const tree = await readSources(root);
  const { files, conflicts } = mergeTrees(starter, tree, solution);
  expect(conflicts).toEqual([]);
  const changed = changesBetween(tree, files).map((change) => change.path);
  writeFiles(root, Object.fromEntries(changed.map((name) => [name, files.get(name)!])));
  return changed;
}

test('one tree goes through three phases, to three zips with full marks', async ({ lab, page }) => {
  test.slow();
  const phase = (title: string) =>
    page.getByRole('list', { name: 'Phases of the course' }).getByRole('button', { name: title });
  const bar = page.getByTitle('Phases of the course');
  const outOf = (id: string) => path.join(lab.host.home, id);
  const goTo = async (title: string, how: RegExp) => {
    await bar.click();
    await phase(title).click();
    await lab.dialog.getByRole('button', { name: how }).click();
    await expect(bar).toContainText(title);
  };

  await lab.showWelcome();
  await phase('System calls').click();
  lab.root = await lab.dialog.getByLabel('Folder', { exact: true }).inputValue();
  await expect(lab.dialog.getByLabel('Assignment')).toHaveValue('syscalls');
  await lab.button('Create and open').click();
  await expect(bar).toContainText('Phase 1: System calls');

  for (const [at, { id, title, zip }] of PHASES.entries()) {
    await test.step(`${title} is solved and handed in`, async () => {
      if (at > 0) await goTo(title, /^Continue with my files/);
      const changed = await solve(lab.root, id);
      await lab.button('Hand in').click();
      await lab.dialog.getByLabel('Your student number').fill('40011111');
      const partner = lab.dialog.getByLabel(/^Partner/);
      await expect(partner).toHaveCount(at === 0 ? 0 : 1);
      if (at > 0) await partner.fill('40022222');
      await lab.dialog.getByLabel('Text of the report').fill(`About ${id}`);
      await lab.dialog.getByLabel('Save the zip in').fill(outOf(id));
      await lab.button('Write and check the zip').click();
      await lab.button('Done').click();
      const names = [...(await readZip(path.join(outOf(id), `${zip}.zip`))).keys()];
      expect(names.filter((name) => !name.includes('.xv6lab')).sort()).toEqual(
        [...changed.map((name) => `${zip}/${name}`), 'report.md'].sort(),
      );
    });
  }

  await test.step('the first phase comes back as it was left', async () => {
    await goTo('System calls', /^Return to this phase/);
    expect(lab.readFile('report.md')).toBe('About syscalls');
    expect(existsSync(path.join(lab.root, 'user', 'cowtest.c'))).toBe(false);
  });

  await test.step('the welcome screen shows the progress, and leads to a phase', async () => {
    await lab.chooseFromMenu('Close Folder');
    for (const { title } of PHASES) await expect(phase(title)).toContainText('Zip written');
    await phase('Copy-on-write').click();
    const resume = lab.dialog.getByRole('button', { name: /^Return to this phase/ });
    await expect(resume).toBeFocused();
    expect(await accessibilityFaults(page, { part: 'dialog' })).toEqual([]);
    await resume.click();
    await expect(bar).toContainText('Phase 3');
    expect(lab.readFile('report.md')).toBe('About cow');
  });

  for (const { id } of PHASES) {
    await test.step(`the grader gives ${id} full marks`, async () => {
      const out = scratchFolder();
      const env = { XV6LAB_HOME: lab.host.labHome };
      expect(await xv6lab(['grade', outOf(id), '--out', out], { env })).toMatchObject({
        status: 0,
      });
      const grades = JSON.parse(readFileSync(path.join(out, 'grades.json'), 'utf8'));
      const maxScore = Object.values<number>(grades.points).reduce((sum, each) => sum + each);
      expect(grades.assignment ?? 'cow').toBe(id);
      expect(grades.submissions).toMatchObject([
        { name: readdirSync(outOf(id))[0], status: 'graded', score: maxScore, maxScore },
      ]);
    });
  }
});
