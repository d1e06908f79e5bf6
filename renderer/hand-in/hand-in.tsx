import { PackageCheck } from 'lucide-react';
import type { ReactNode } from 'react';
import type { HandIn } from '../../electron/protocol/hand-in.ts';
import { CommandButton, readyToLeave, request, useHasWorkspace } from '../core/index.ts';
import { showDialog } from '../core/ui/index.ts';
import { changeBase } from '../workspace/actions.ts';
import { storedValues } from './form-values.ts';
import { HandInForm } from './hand-in-form.tsx';
import { HandInResult } from './hand-in-result.tsx';
import { messages } from './messages.ts';

export async function handIn(): Promise<void> {
  if (!(await readyToLeave())) return;
  const [plan, previous] = await Promise.all([request('handIn.plan', {}), storedValues.load()]);
  const outcome = await showDialog<HandIn | 'changeBase'>((close) => (
    <HandInForm
      plan={plan}
      previous={previous}
      onWritten={close}
      onChangeBase={() => close('changeBase')}
    />
  ));
  if (outcome === 'changeBase') return changeBase().then(handIn);
  if (outcome) await showDialog(() => <HandInResult handIn={outcome} />);
}

export function HandInButton(): ReactNode {
  if (!useHasWorkspace()) return null;
  return (
    <CommandButton command="handIn" icon={PackageCheck} hint={messages.hint}>
      {messages.title}
    </CommandButton>
  );
}
