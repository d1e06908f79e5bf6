/** Keeps the window in sync with the exam attempt, which the host begins and ends. */
import type { ExamStatus } from '../../electron/protocol/exam.ts';
import { loadLab, onEvent, showErrors, showPanel, useExam } from '../core/index.ts';
import { dismissDialogs, showToast } from '../core/ui/index.ts';
import { saveAll } from '../editor/store.ts';
import { saveReport } from '../hand-in/report-field.tsx';
import { messages } from './messages.ts';

/** In the last seconds every keystroke is saved at once, without the editor's usual pause. */
const LAST_MS = 5000;
const TICK_MS = 200;
const WARNING_MINUTES = [10, 2];

const isWorking = (exam: ExamStatus | null): boolean => exam?.attempt?.over === false;

async function clearPage(): Promise<void> {
  // A browser may refuse this to a page without the focus.
  await navigator.clipboard.writeText('').catch(() => undefined);
  // Reloading removes the previous student's data from the page.
  location.reload();
}

function follow(exam: ExamStatus): void {
  const before = useExam.getState().exam;
  useExam.setState({ exam });
  if (before?.attempt && !exam.attempt) return showErrors(loadLab().then(clearPage));
  // A corrected student number moves the workspace.
  const isSameStudent = before?.attempt?.ids.join() === exam.attempt?.ids.join();
  if (isWorking(before) === isWorking(exam) && isSameStudent) return;
  dismissDialogs();
  if (!before?.attempt) showPanel('handout');
  showErrors(loadLab());
}

export function startExam(): void {
  onEvent('exam.status', follow);
  let leftBefore = 0;
  setInterval(() => {
    const { attempt } = useExam.getState().exam ?? {};
    if (!attempt || attempt.over) return;
    const left = attempt.deadline - Date.now();
    const passed = WARNING_MINUTES.find(
      (each) => left <= each * 60_000 && leftBefore > each * 60_000,
    );
    if (passed) showToast({ tone: 'note', message: messages.minutesLeft(passed) });
    if (left > 0 && left < LAST_MS) showErrors(Promise.all([saveAll(), saveReport()]));
    leftBefore = left;
  }, TICK_MS);
}
