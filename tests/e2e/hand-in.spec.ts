import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { readZip } from '../../electron/host/workspace/zip.ts';
import { PERSIAN_COMMANDS } from '../../electron/protocol/commands.fa.ts';
import * as core from '../../renderer/core/messages.fa.ts';
import * as handIn from '../../renderer/hand-in/messages.en.ts';
import * as handInFa from '../../renderer/hand-in/messages.fa.ts';
import * as history from '../../renderer/history/messages.en.ts';
import * as historyFa from '../../renderer/history/messages.fa.ts';
import * as workspace from '../../renderer/workspace/messages.en.ts';
import * as workspaceFa from '../../renderer/workspace/messages.fa.ts';
import { folderOf } from '../electron/host/grading/submissions.ts';
import { xv6lab } from '../support/cli.ts';
import { CHECKOUT, scratchFolder } from '../support/scratch.ts';
import { expect, test } from './fixtures.ts';
import { shortCourse } from './short-course.ts';

const solved = (file: string) =>
  readFileSync(path.join(CHECKOUT, 'xv6', 'assignments', 'cow', 'solution', file), 'utf8');
const NAME = '40011111_40022222_hw3';

const STUDENTS = [
  {
    language: 'en',
    locale: 'en_US.UTF-8',
    words: { ...workspace.english, handIn: handIn.english, history: history.english },
    folder: 'xv6 cow',
    name: 'Student A',
    ids: ['40011111', '40022222'],
    messages: ['Count references', 'Share on fork, and prove it'],
    report: 'kfree frees a frame only when its counter reaches zero.',
    full: /^100 \/ 100$/,
    contents: /The zip is \d+ KiB, and holds 7 changed or added files and report\.md/,
    course: undefined,
  },
  {
    language: 'fa',
    locale: 'fa_IR.UTF-8',
    words: { ...workspaceFa.persian, handIn: handInFa.persian, history: historyFa.persian },
    folder: 'تمرین سوم',
    name: 'دانشجوی یکم',
    ids: ['۴۰۰۱۱۱۱۱', '۴۰۰۲۲۲۲۲'],
    messages: ['شمارش ارجاع‌ها', 'اشتراک در fork و اثبات آن'],
    report: 'تابع kfree قاب را فقط وقتی آزاد می‌کند که شمارنده‌اش صفر شود.',
    full: /^۱۰۰ .*۱۰۰$/,
    contents: /این فایل زیپ [۰-۹]+ کیلوبایت است و ۷ فایل/,
    // The other student's zip, with the same code, goes through every check.
    course: shortCourse({ points: { build: 50, boot: 50 } }),
  },
];
const STEPS = [
  ['kernel/defs.h', 'kernel/kalloc.c'],
  ['kernel/riscv.h', 'kernel/vm.c', 'kernel/trap.c', 'Makefile'],
];

for (const { language, locale, words, ...student } of STUDENTS) {
  test(`a new workspace becomes commits, then a zip with full marks (${language})`, async ({
    lab,
  }) => {
    const field = (name: string) => lab.page.getByRole('textbox', { name, exact: true });
    const zip = path.join(lab.host.home, 'out', `${NAME}.zip`);

    await test.step("the lab starts in the system's language, and opens on the handout", async () => {
      lab.host.env.LC_ALL = locale;
      const address = await lab.host.start();
      await lab.page.goto(address);
      await lab.button(new RegExp(`^${words.start}`)).click();
      lab.root = path.join(lab.host.home, student.folder);
      await field(words.folder).fill(lab.root);
      await lab.button(words.create).click();
      await expect(lab.page.locator('#panel-handout').getByRole('heading').first()).toBeVisible();
      await expect(lab.page.locator('html')).toHaveAttribute('lang', language);
    });

    for (const [step, files] of STEPS.entries()) {
      await test.step(`step ${step + 1} is typed and committed`, async () => {
        for (const file of files) {
          await lab.press('Alt+2', 'ControlOrMeta+P');
          await lab.dialog.getByRole('combobox').fill(file);
          await lab.press('Enter');
          await expect(lab.page.getByRole('textbox', { name: file })).toBeFocused();
          await lab.replaceText(solved(file));
        }
        // As a partner's editor would add it.
        if (step === 1) lab.writeFile('user/cowtest.c', solved('user/cowtest.c'));
        await lab.press('ControlOrMeta+S', 'ControlOrMeta+Shift+G');
        const panel = lab.page.locator('#panel-changes');
        await expect(panel.getByRole('checkbox')).toHaveCount(files.length + step);
        await field(words.history.message).fill(student.messages[step]);
        if (step === 0) {
          await field(words.history.name).fill(student.name);
          await field(words.history.email).fill('student@example.invalid');
        }
        await lab.button(words.history.commit).click();
        await expect(panel).toContainText(words.history.clean);
        await expect(panel.getByRole('list', { name: words.history.history })).toContainText(
          student.messages[step],
        );
      });
    }

    const course = student.course && path.join(folderOf(student.course), 'course.json');
    if (course) {
      await test.step('a course file is chosen', async () => {
        await lab.button(core.persian.menu).click();
        await lab.page.getByRole('menuitem', { name: PERSIAN_COMMANDS.followCourse }).click();
        await field(core.persian.picker.location).fill(course);
        await lab.button(core.persian.picker.choose.course).click();
        await expect(lab.page.locator('.check-groups .row')).toHaveCount(2);
      });
    }

    await test.step('the hand-in is written and checked', async () => {
      await lab.button(words.handIn.title).click();
      await field(words.handIn.firstId).fill(student.ids[0]);
      await field(words.handIn.secondId).fill(student.ids[0]);
      await field(words.handIn.reportText).fill(student.report);
      await field(words.handIn.folder).fill(path.dirname(zip));
      await lab.button(words.handIn.write).click();
      await expect(lab.dialog.getByRole('alert')).toContainText('40011111');
      await field(words.handIn.secondId).fill(student.ids[1]);
      await lab.button(words.handIn.write).click();

      await expect(lab.dialog).toContainText(words.handIn.allPass, { timeout: 150_000 });
      await expect(lab.dialog.locator('.checks-score')).toHaveText(student.full);
      await expect(lab.dialog).toContainText(student.contents);
      const sha256 = createHash('sha256').update(readFileSync(zip)).digest('hex');
      await expect(lab.dialog.getByLabel(words.handIn.checksum)).toHaveText(sha256);
      const files = await readZip(zip);
      const code = [...STEPS.flat(), 'user/cowtest.c'].map((file) => `${NAME}/${file}`);
      expect([...files.keys()].sort()).toEqual([...code.sort(), 'report.md']);
      expect(files.get('report.md')?.toString()).toBe(student.report);
    });

    // phases.spec.ts grades zips for the lab's own course.
    if (course) {
      await test.step('a grader grades it in full', async () => {
        const out = scratchFolder();
        const env = { XV6LAB_HOME: scratchFolder(), XV6LAB_LANGUAGE: language };
        const args = ['grade', path.dirname(zip), '--out', out, '--course', course];
        expect(await xv6lab(args, { env })).toMatchObject({ status: 0 });
        const { submissions } = JSON.parse(readFileSync(path.join(out, 'grades.json'), 'utf8'));
        expect(submissions).toMatchObject([
          { students: ['40011111', '40022222'], score: 100, maxScore: 100, notes: [] },
        ]);
        const csv = readFileSync(path.join(out, 'grades.csv'), 'utf8');
        expect(csv.trim().split('\r\n')).toHaveLength(3);
      });
    }

    await test.step('a tree whose copy of its course is damaged still opens', async () => {
      lab.writeFile('.xv6lab/course.json', '<<<<<<< HEAD');
      await lab.page.reload();
      await expect(lab.page.getByText(/course\.json/).first()).toBeVisible();
      await expect(lab.button(words.handIn.title)).toBeVisible();
    });
  });
}
