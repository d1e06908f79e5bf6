/** Prints what a student feels in the window. It judges nothing, and needs Linux. */
import type { Page } from '@playwright/test';
import { readFileSync } from 'node:fs';
import { expect, test } from '../e2e/fixtures.ts';
import { type LabWindow, numberIn } from '../e2e/lab-window.ts';
import { addProgram } from '../support/edit-tree.ts';
import { scratchTree } from '../support/scratch.ts';

const PROGRAMS = {
  churn: `for (int i = 0; i < 5; i++) {
    sbrk(20000 * 4096);
    if (fork() == 0) { sleep(2); exit(0); }
    wait(0); sbrk(-20000 * 4096); sleep(2);
  } printf("churned\\n");`,
  load: `for (int i = 0; i < 3; i++)
    if (fork() == 0) for (;;) { sbrk(200 * 4096); if (fork() == 0) exit(0); wait(0); sbrk(-200 * 4096); }`,
  nap: 'sleep(30); printf("woke\\n");',
};

function report(what: string, samples: number[]) {
  const sorted = samples.toSorted((a, b) => a - b);
  const at = (share: number) => sorted[Math.floor((sorted.length - 1) * share)].toFixed(1);
  console.log(`${what}: median ${at(0.5)} ms, 95% ${at(0.95)}, worst ${at(1)} (${sorted.length})`);
}

/** From the key going down until the console's text, without its spaces, has changed and matches. */
async function timeKey(lab: LabWindow, key: string, until = '') {
  const measure = await lab.page.evaluateHandle((pattern) => {
    const rows = document.querySelector('.xterm-rows')!;
    const text = () => rows.textContent.replace(/\s/g, '');
    const before = text();
    let pressed = Infinity;
    addEventListener('keydown', (event) => (pressed = event.timeStamp), {
      capture: true,
      once: true,
    });
    const elapsed = new Promise<number>((resolve) => {
      const observer = new MutationObserver(() => {
        if (pressed === Infinity || text() === before || !new RegExp(pattern).test(text())) return;
        observer.disconnect();
        resolve(performance.now() - pressed);
      });
      observer.observe(rows, { childList: true, subtree: true, characterData: true });
    });
    return { elapsed };
  }, until);
  await lab.press(key);
  return measure.evaluate(({ elapsed }) => elapsed);
}

async function timeCommand(lab: LabWindow, command: string, until: string) {
  await lab.consoleInput.focus();
  await lab.page.keyboard.type(command, { delay: 40 });
  return timeKey(lab, 'Enter', `${until}\\$$`);
}

async function repeat(times: number, measure: (round: number) => Promise<number>) {
  const samples = [];
  for (let round = 0; round < times; round++) samples.push(await measure(round));
  return samples;
}

async function timeEchoes(lab: LabWindow) {
  const samples = await repeat(40, async () => {
    await lab.page.waitForTimeout(70);
    return timeKey(lab, 'a');
  });
  await lab.press('Control+U');
  return samples;
}

async function frameGaps(page: Page, work: () => Promise<unknown>) {
  const recorder = await page.evaluateHandle(() => {
    const state = { times: [] as number[], on: true };
    requestAnimationFrame(function note(time) {
      state.times.push(time);
      if (state.on) requestAnimationFrame(note);
    });
    return state;
  });
  await work();
  const { times } = await recorder.evaluate((state) => Object.assign(state, { on: false }));
  return times.slice(1).map((time, index) => time - times[index]);
}

async function reportHost(what: string, lab: LabWindow) {
  const read = (file: string) => readFileSync(`/proc/${lab.host.pid}/${file}`, 'utf8');
  const hundredths = () =>
    read('stat')
      .split(' ')
      .slice(13, 15)
      .reduce((sum, n) => sum + +n, 0);
  const before = hundredths();
  await lab.page.waitForTimeout(5000);
  const resident = Number(/VmRSS:\s*(\d+)/.exec(read('status'))![1]) >> 10;
  console.log(`${what}: host at ${(hundredths() - before) / 5}% of a core, ${resident} MB`);
}

test('the window, on the solution with three harts', async ({ lab, page }) => {
  const root = scratchTree('solution');
  for (const [name, body] of Object.entries(PROGRAMS)) addProgram(root, name, body);
  await lab.open(root);
  await lab.runToPrompt();

  const runs = await repeat(5, async (round) => {
    await timeCommand(lab, 'echo old', 'oldold');
    await lab.goToFile('kernel/vm.c');
    await lab.goToEnd();
    await page.keyboard.insertText(`int edit${round} = 1;\n`);
    return timeKey(lab, 'F5', 'startingsh\\$$');
  });
  report('Run to prompt after an edit', runs);
  await page.waitForTimeout(2000);
  await reportHost('Idle prompt', lab);
  report('cowtest', await repeat(3, () => timeCommand(lab, 'cowtest', 'cowtest:ok')));
  report('Echo, idle', await timeEchoes(lab));
  report('A 3 s sleep, idle', [await timeCommand(lab, 'nap', 'woke')]);
  report(
    'Between frames, 20,000 changing',
    await frameGaps(page, () => timeCommand(lab, 'churn', 'churned')),
  );

  await timeCommand(lab, 'load', 'load');
  await page.waitForTimeout(1000);
  report('Echo, under load', await timeEchoes(lab));
  report('A 3 s sleep, under load', [await timeCommand(lab, 'nap', 'woke')]);
  await reportHost('Under load', lab);
});

/** With `init` and the shell, 64 processes. Each byte wakes all that wait for it. */
const HERD = `int work[2], done[2]; char byte; pipe(work); pipe(done);
  for (int i = 0; i < 61; i++)
    if (fork() == 0) for (;;) { read(work[0], &byte, 1); write(done[1], &byte, 1); }
  for (;;) { write(work[1], &byte, 1); read(done[0], &byte, 1); }`;

test('the scheduling chart, with 64 processes and a million context switches', async ({
  lab,
  page,
}) => {
  test.setTimeout(900_000);
  const root = scratchTree();
  addProgram(root, 'herd', HERD);
  await lab.open(root);
  await lab.runToPrompt();
  await reportHost('Chart closed', lab);
  await lab.enter('herd');
  await lab.press('Alt+0');
  await lab.button('Maximise this panel').click();
  const switches = () => numberIn(page.getByText(/context switch(es)?$/));
  // The guest is faster than its replay, so it runs in bursts.
  for (; ; await lab.press('F6')) {
    await page.waitForTimeout(5000);
    await lab.press('F6');
    await page.waitForTimeout(1000);
    await expect(page.locator('.catching-up')).toBeHidden({ timeout: 300_000 });
    if ((await switches()) > 1e6) break;
  }
  await page.waitForTimeout(3000);
  await reportHost(`Chart of ${await switches()} context switches`, lab);

  await lab.press('Alt+0');
  const gaps = await frameGaps(page, async () => {
    for (const key of 'w'.repeat(25) + 'd'.repeat(15) + 's'.repeat(22) + 'a'.repeat(15))
      await page.keyboard.press(key, { delay: 30 });
  });
  report('Between frames, while zooming and panning', gaps);
  await lab.press('0');
  await page.mouse.move(600, 400);
  const scrolls = await repeat(10, async (round) => {
    const first = () => page.locator('.chart-labels > div').first().textContent();
    const [before, started] = [await first(), performance.now()];
    await page.mouse.wheel(0, round % 2 ? -600 : 600);
    while ((await first()) === before);
    return performance.now() - started;
  });
  report('From a scroll to new lanes, over the whole run', scrolls);
});

test('errors while typing', async ({ lab, page }) => {
  await lab.open();
  const marks = lab.editor.locator('.squiggly-error');
  const samples = await repeat(10, async (round) => {
    await page.keyboard.insertText(`int typed${round} = missing${round};\n`);
    const elapsed = await page.evaluate(async () => {
      const start = performance.now();
      while (!document.querySelector('.squiggly-error')) await new Promise(requestAnimationFrame);
      return performance.now() - start;
    });
    await lab.press('ArrowUp', 'Home', 'Shift+ArrowDown', 'Delete');
    await expect(marks).toHaveCount(0);
    return elapsed;
  });
  report('From an edit to its error mark', samples);
});
