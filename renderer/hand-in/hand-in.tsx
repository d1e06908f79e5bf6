import './hand-in.css';
import { PackageCheck } from 'lucide-react';
import type { ReactNode } from 'react';
import type { HandIn } from '../../electron/protocol/hand-in.ts';
import { readyToLeave } from '../editor/store.ts';
import { attempt } from '../lab/attempt.ts';
import { request } from '../lab/connection.ts';
import { Button } from '../ui/controls.tsx';
import { showDialog } from '../ui/dialog.tsx';
import { changeBase } from '../workspace/actions.ts';
import { storedAnswers } from './answers.ts';
import { HandInForm } from './hand-in-form.tsx';
import { HandInResult } from './hand-in-result.tsx';
import { messages } from './messages.ts';

export async function handIn(): Promise<void> {
  if (!(await readyToLeave())) return;
  const [plan, earlier] = await Promise.all([request('handIn.plan', {}), storedAnswers.load()]);
  const outcome = await showDialog<HandIn | 'changeBase'>((close) => (
    <HandInForm
      plan={plan}
      earlier={earlier}
      onWritten={close}
      onChangeBase={() => close('changeBase')}
      close={() => close(null)}
    />
  ));
  if (outcome === 'changeBase') return changeBase().then(handIn);
  if (outcome)
    await showDialog((close) => <HandInResult handIn={outcome} close={() => close(null)} />);
}

/** For the title bar. */
export function HandInButton(): ReactNode {
  return (
    <Button icon={PackageCheck} title={messages.hint} onClick={() => attempt(handIn())}>
      {messages.title}
    </Button>
  );
}
