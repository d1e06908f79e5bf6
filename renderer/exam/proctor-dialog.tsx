import { type ReactNode, useState } from 'react';
import { toAsciiDigits } from '../../electron/protocol/digits.ts';
import { MAX_EXTRA_MINUTES } from '../../electron/protocol/exam.ts';
import { request, useExam } from '../core/index.ts';
import {
  Dialog,
  Field,
  formatCount,
  Segments,
  showDialog,
  useAsyncAction,
  useCloseDialog,
} from '../core/ui/index.ts';
import { saveAll } from '../editor/store.ts';
import { saveReport } from '../hand-in/report-field.tsx';
import { messages } from './messages.ts';

const DEFAULT_MINUTES = 10;

function ProctorDialog(): ReactNode {
  const close = useCloseDialog();
  const over = useExam((state) => state.exam?.attempt?.over);
  const current = useExam((state) => state.exam?.attempt?.ids.join(', '));
  const [ids, setIds] = useState(current ?? '');
  const [action, setAction] = useState<keyof typeof messages.actions>(over ? 'reset' : 'extend');
  const [code, setCode] = useState('');
  const [typed, setTyped] = useState(formatCount(DEFAULT_MINUTES));
  const { busy, failure, perform } = useAsyncAction();
  const digits = toAsciiDigits(typed).trim();
  const minutes =
    /^\d+$/.test(digits) && Number(digits) <= MAX_EXTRA_MINUTES ? Number(digits) : null;
  const submit = async (): Promise<void> => {
    await Promise.all([saveAll(), saveReport()]);
    if (action === 'reset') await request('exam.reset', { code });
    else if (action === 'correct') await request('exam.correct', { code, ids: [ids] });
    else await request('exam.extend', { code, minutes: minutes ?? 0 });
    close?.();
  };
  return (
    <Dialog
      title={messages.proctor}
      onSubmit={() => perform(submit)}
      submit={{
        label: messages.perform[action],
        disabled:
          !code ||
          (action === 'extend' && minutes === null) ||
          (action === 'correct' && ['', current].includes(ids.trim())),
        busy,
      }}
    >
      <div>
        <Segments
          label={messages.action}
          names={messages.actions}
          selected={action}
          onSelect={setAction}
        />
      </div>
      <p className="soft">{messages.actionHints[action]}</p>
      {action === 'extend' && (
        <Field
          label={messages.extraMinutes(MAX_EXTRA_MINUTES)}
          inputMode="numeric"
          aria-invalid={minutes === null}
          value={typed}
          onText={setTyped}
        />
      )}
      {action === 'correct' && (
        <Field
          code
          label={messages.studentNumber}
          inputMode="numeric"
          maxLength={100}
          value={ids}
          onText={setIds}
        />
      )}
      <Field
        label={messages.code}
        type="password"
        maxLength={200}
        data-autofocus
        value={code}
        onText={setCode}
      />
      {failure}
    </Dialog>
  );
}

export function showProctor(): void {
  void showDialog(() => <ProctorDialog />);
}
