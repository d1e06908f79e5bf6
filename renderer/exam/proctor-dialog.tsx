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
import { messages } from './messages.ts';

const DEFAULT_MINUTES = 10;

function ProctorDialog(): ReactNode {
  const close = useCloseDialog();
  const over = useExam((state) => state.exam?.attempt?.over);
  const [action, setAction] = useState<'reset' | 'extend'>(over ? 'reset' : 'extend');
  const [code, setCode] = useState('');
  const [typed, setTyped] = useState(formatCount(DEFAULT_MINUTES));
  const { busy, failure, perform } = useAsyncAction();
  const digits = toAsciiDigits(typed).trim();
  const minutes =
    /^\d+$/.test(digits) && Number(digits) <= MAX_EXTRA_MINUTES ? Number(digits) : null;
  const submit = async (): Promise<void> => {
    await saveAll();
    if (action === 'reset') await request('exam.reset', { code });
    else await request('exam.extend', { code, minutes: minutes ?? 0 });
    close?.();
  };
  return (
    <Dialog
      title={messages.proctor}
      onSubmit={() => perform(submit)}
      submit={{
        label: messages.perform[action],
        disabled: !code || (action === 'extend' && minutes === null),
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
