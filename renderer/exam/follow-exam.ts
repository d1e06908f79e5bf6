/** Keeps the window in step with the sitting, which the host begins and ends. */
import type { ExamStatus } from '../../electron/protocol/exam.ts';
import { saveAll } from '../editor/store.ts';
import { saveReport } from '../hand-in/report-field.tsx';
import { attempt } from '../lab/attempt.ts';
import { onEvent } from '../lab/connection.ts';
import { showPanel } from '../shell/layout-store.ts';
import { dismissDialogs } from '../ui/dialog.tsx';
import { showToast } from '../ui/toasts.tsx';
import { loadLab } from '../workspace/load.ts';
import { useExam } from './store.ts';
import { messages } from './messages.ts';

/** In the last seconds every keystroke is saved at once, without the editor's usual pause. */
const LAST_MS = 5000;
const TICK_MS = 200;
const WARNING_MINUTES = [10, 2];

const isWorking = (exam: ExamStatus | null): boolean => exam?.sitting?.over === false;

async function clearDesk(): Promise<void> {
  // A browser may refuse this to a page without the focus.
  await navigator.clipboard.writeText('').catch(() => undefined);
  // Nothing of the last candidate's stays in the page.
  location.reload();
}

function follow(exam: ExamStatus): void {
  const before = useExam.getState().exam;
  useExam.setState({ exam });
  if (before?.sitting && !exam.sitting) return attempt(loadLab().then(clearDesk));
  if (isWorking(before) === isWorking(exam)) return;
  dismissDialogs();
  if (!before?.sitting) showPanel('handout');
  attempt(loadLab());
}

export function startExam(): void {
  onEvent('exam.status', follow);
  let leftBefore = 0;
  setInterval(() => {
    const { sitting } = useExam.getState().exam ?? {};
    if (!sitting || sitting.over) return;
    const left = sitting.deadline - Date.now();
    const passed = WARNING_MINUTES.find(
      (each) => left <= each * 60_000 && leftBefore > each * 60_000,
    );
    if (passed) showToast({ tone: 'note', message: messages.minutesLeft(passed) });
    if (left > 0 && left < LAST_MS) attempt(Promise.all([saveAll(), saveReport()]));
    leftBefore = left;
  }, TICK_MS);
}
