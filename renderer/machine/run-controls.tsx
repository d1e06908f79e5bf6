import { LoaderCircle, Pause, Play, RotateCcw, Square, StepForward } from 'lucide-react';
import type { ReactNode } from 'react';
import { MAX_HARTS } from '../../electron/protocol/machine.ts';
import {
  CommandButton,
  CommandIcon,
  showErrors,
  updateSettings,
  useHasWorkspace,
  useSettings,
} from '../core/index.ts';
import { formatBytes } from '../core/ui/index.ts';
import { canPause, canReset, canStop } from './actions.ts';
import { messages } from './messages.ts';
import { useMachine } from './store.ts';

const HART_COUNTS = Array.from({ length: MAX_HARTS }, (_, index) => index + 1);

export function RunControls(): ReactNode {
  const status = useMachine();
  const harts = useSettings((settings) => settings.harts);
  const paused = status.state === 'paused';
  if (!useHasWorkspace()) return null;
  return (
    <div className="run-controls" role="group" aria-label={messages.controls}>
      <CommandButton command="run" tone="primary" hint={messages.runHint}>
        {status.state === 'building' ? (
          <LoaderCircle className="spinning" />
        ) : (
          <Play fill="currentColor" />
        )}
        {messages.run}
      </CommandButton>
      <CommandIcon
        command="pause"
        icon={paused ? StepForward : Pause}
        label={paused ? messages.resume : messages.pause}
        disabled={!canPause(status)}
      />
      <CommandIcon command="stop" icon={Square} disabled={!canStop(status)} />
      <CommandIcon command="reset" icon={RotateCcw} disabled={!canReset(status)} />
      <select
        className="field"
        aria-label={messages.harts}
        title={messages.hartsHint}
        value={harts ?? ''}
        onChange={(event) =>
          showErrors(updateSettings({ harts: Number(event.target.value) || null }))
        }
      >
        <option value="">{messages.hartsFromTree}</option>
        {HART_COUNTS.map((count) => (
          <option key={count} value={count}>
            {messages.hartCount(count)}
          </option>
        ))}
      </select>
    </div>
  );
}

export function MachineStatusItem(): ReactNode {
  const { state, boot } = useMachine();
  return (
    <>
      <span
        className={`status-item machine-state ${state}`}
        role="status"
        aria-label={messages.controls}
      >
        {messages.states[state]}
      </span>
      {boot && (
        <span className="status-item">
          {messages.hardware(boot.harts, formatBytes(boot.ramBytes))}
        </span>
      )}
    </>
  );
}
