import { LoaderCircle, Pause, Play, RotateCcw, Square, StepForward } from 'lucide-react';
import type { ReactNode } from 'react';
import { COMMANDS } from '../../electron/protocol/commands.ts';
import { MAX_HARTS } from '../../electron/protocol/machine.ts';
import { attempt } from '../core/attempt.ts';
import { runCommand } from '../core/commands.ts';
import { useHasWorkspace } from '../core/lab-state.ts';
import { updateSettings, useSettings } from '../core/settings.ts';
import { withKeys } from '../core/ui/accelerators.ts';
import { Button, IconButton } from '../core/ui/controls.tsx';
import { formatBytes } from '../core/ui/format.ts';
import { canPause, canReset, canStop, pauseOrResume, reset, stop } from './actions.ts';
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
      <Button
        tone="primary"
        title={withKeys(messages.runHint, COMMANDS.run.keys)}
        onClick={() => runCommand('run')}
      >
        {status.state === 'building' ? (
          <LoaderCircle className="spinning" />
        ) : (
          <Play fill="currentColor" />
        )}
        {messages.run}
      </Button>
      <IconButton
        icon={paused ? StepForward : Pause}
        label={paused ? messages.resume : messages.pause}
        keys={COMMANDS.pause.keys}
        disabled={!canPause(status)}
        onClick={() => attempt(pauseOrResume())}
      />
      <IconButton
        icon={Square}
        label={messages.stop}
        keys={COMMANDS.stop.keys}
        disabled={!canStop(status)}
        onClick={() => attempt(stop())}
      />
      <IconButton
        icon={RotateCcw}
        label={messages.reset}
        keys={COMMANDS.reset.keys}
        disabled={!canReset(status)}
        onClick={() => attempt(reset())}
      />
      <select
        className="field"
        aria-label={messages.harts}
        title={messages.hartsHint}
        value={harts ?? ''}
        onChange={(event) => attempt(updateSettings({ harts: Number(event.target.value) || null }))}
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

/** The machine's part of the status bar. */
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
