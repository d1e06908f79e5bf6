import {
  ArrowDownToDot,
  ArrowUpFromDot,
  Binary,
  Bug,
  FastForward,
  Film,
  History,
  type LucideIcon,
  Pause,
  RedoDot,
  Rewind,
  Save,
  SkipForward,
  UndoDot,
  X,
} from 'lucide-react';
import type { ComponentProps, ReactNode } from 'react';
import { type CommandName, COMMANDS } from '../../electron/protocol/commands.ts';
import { canRun, keysOf, labelOf, runCommand } from '../core/commands.ts';
import { useInExam } from '../core/lab-state.ts';
import { useLayout } from '../core/layout.ts';
import { createSlot } from '../core/slots.tsx';
import { withKeys } from '../core/ui/accelerators.ts';
import { Button, IconButton, Notice } from '../core/ui/controls.tsx';
import { Prose } from '../core/ui/prose.tsx';
import { useMachine } from '../machine/store.ts';
import { messages } from './messages.ts';
import { isPast, useDebug } from './store.ts';

/** Below the stepping buttons. */
export const debugBarFooter = createSlot();

function CommandButton({
  command,
  ...rest
}: { command: CommandName; icon: LucideIcon } & Partial<
  ComponentProps<typeof IconButton>
>): ReactNode {
  return (
    <IconButton
      label={labelOf(command)}
      keys={keysOf(command)}
      // A disabled button would drop the focus in the middle of every long step.
      aria-disabled={!canRun(command)}
      onClick={() => runCommand(command)}
      {...rest}
    />
  );
}

function Moment(): ReactNode {
  const status = useDebug((state) => state.status);
  if (!status) return <span className="moment" />;
  const past = isPast({ status });
  const { now, present, seconds, moving } = status;
  return (
    <span className="moment" title={messages.clock(now, seconds)}>
      <strong role="status" aria-label={messages.time}>
        {moving ? messages.moving[moving] : past ? messages.past : messages.present}
      </strong>
      {past && !moving && <span className="clip soft">{messages.ago(present - now)}</span>}
    </span>
  );
}

/** The moves, where in time the machine stands, and the timeline. */
export function DebugBar(): ReactNode {
  const { status, byInstruction } = useDebug();
  const inExam = useInExam();
  const running = useMachine(({ state }) => state) === 'running';
  if (!useLayout((layout) => layout.debugging)) return null;
  return (
    <section className="card debug-bar" aria-label={messages.bar}>
      {status?.stop?.detail && (
        <Notice severity="note">
          <Prose title={status.stop.detail}>{status.stop.detail}</Prose>
        </Notice>
      )}
      <header className="card-header">
        <div className="card-actions moves" dir="ltr" role="group" aria-label={messages.steps}>
          <span className="backwards">
            <CommandButton command="continueBackwards" icon={Rewind} />
            <CommandButton command="stepBackOut" icon={ArrowUpFromDot} />
            <CommandButton command="stepBackInto" icon={ArrowDownToDot} />
            <CommandButton command="stepBack" icon={UndoDot} />
          </span>
          <span>
            <CommandButton command="stepOver" icon={RedoDot} />
            <CommandButton command="stepInto" icon={ArrowDownToDot} />
            <CommandButton command="stepOut" icon={ArrowUpFromDot} />
            <CommandButton
              command="pause"
              icon={running ? Pause : FastForward}
              label={running ? messages.interrupt : messages.continue}
            />
          </span>
          <CommandButton command="byInstruction" icon={Binary} aria-pressed={byInstruction} />
        </div>
        <Moment />
        <div className="card-actions">
          <CommandButton command="goToPresent" icon={SkipForward} />
          {!inExam && <CommandButton command="saveRecording" icon={Save} />}
          <CommandButton command="toggleDebugger" icon={X} />
        </div>
      </header>
      <debugBarFooter.Items />
    </section>
  );
}

/** For the title bar. */
export function DebugButton(): ReactNode {
  const debugging = useLayout((layout) => layout.debugging);
  return (
    <Button
      icon={Bug}
      title={withKeys(messages.toggleHint, COMMANDS.toggleDebugger.keys)}
      aria-pressed={debugging}
      onClick={() => runCommand('toggleDebugger')}
    >
      {messages.title}
    </Button>
  );
}

/** In the title bar, which no panel can cover. */
export function PastButton(): ReactNode {
  if (!useDebug(isPast)) return null;
  return (
    <Button
      className="button past-button"
      icon={History}
      title={messages.toPresent}
      onClick={() => runCommand('goToPresent')}
    >
      {messages.inThePast}
      <X />
    </Button>
  );
}

export function OriginLabel(): ReactNode {
  const origin = useDebug((state) => state.origin);
  if (!origin) return null;
  const text = messages.origins[origin.kind](origin.title);
  return (
    <span className="origin" title={`${text}\n${messages.originHint}`}>
      <Film />
      <Prose className="clip">{text}</Prose>
    </span>
  );
}
