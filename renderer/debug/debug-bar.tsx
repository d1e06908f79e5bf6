import {
  ArrowDownToDot,
  ArrowUpFromDot,
  Binary,
  Bug,
  FastForward,
  Film,
  History,
  Pause,
  RedoDot,
  Rewind,
  Save,
  SkipForward,
  UndoDot,
  X,
} from 'lucide-react';
import type { ComponentProps, ReactNode } from 'react';
import {
  canRun,
  CommandButton,
  CommandIcon,
  createSlot,
  runCommand,
  useInExam,
  useLayout,
} from '../core/index.ts';
import { Button, Notice, Prose } from '../core/ui/index.ts';
import { useMachine } from '../machine/store.ts';
import { messages } from './messages.ts';
import { isPast, useDebug } from './store.ts';

/** Below the stepping buttons. */
export const debugBarFooter = createSlot();

/** A `disabled` button would lose the focus during every long step. */
function StepButton(props: ComponentProps<typeof CommandIcon>): ReactNode {
  return <CommandIcon aria-disabled={!canRun(props.command)} {...props} />;
}

function TimeLabel(): ReactNode {
  const status = useDebug((state) => state.status);
  if (!status) return <span className="time-label" />;
  const past = isPast({ status });
  const { now, present, seconds, moving } = status;
  return (
    <span className="time-label" title={messages.clock(now, seconds)}>
      <strong role="status" aria-label={messages.time}>
        {moving ? messages.moving[moving] : past ? messages.past : messages.present}
      </strong>
      {past && !moving && <span className="clip soft">{messages.ago(present - now)}</span>}
    </span>
  );
}

/** The stepping buttons, the machine's position in time, and the timeline. */
export function DebugBar(): ReactNode {
  const { status, byInstruction, origin } = useDebug();
  const inExam = useInExam();
  const running = useMachine(({ state }) => state) === 'running';
  if (!useLayout((layout) => layout.debugging)) return null;
  const reason = status?.stop?.reason;
  const isAtFinding = reason === 'finding' || (reason === 'moved' && origin?.kind === 'check');
  return (
    <section
      className={isAtFinding ? 'card debug-bar at-finding' : 'card debug-bar'}
      aria-label={messages.bar}
    >
      {status?.stop?.detail && (
        <Notice severity="note">
          <Prose title={status.stop.detail}>{status.stop.detail}</Prose>
        </Notice>
      )}
      <header className="card-header">
        <div
          className="card-actions stepping"
          dir="ltr"
          role="group"
          aria-label={messages.stepping}
        >
          <span className="backwards">
            <StepButton command="continueBackwards" icon={Rewind} />
            <StepButton command="stepBackOut" icon={ArrowUpFromDot} />
            <StepButton command="stepBackInto" icon={ArrowDownToDot} />
            <StepButton command="stepBack" icon={UndoDot} />
          </span>
          <span>
            <StepButton command="stepOver" icon={RedoDot} />
            <StepButton command="stepInto" icon={ArrowDownToDot} />
            <StepButton command="stepOut" icon={ArrowUpFromDot} />
            <StepButton
              command="pause"
              icon={running ? Pause : FastForward}
              label={running ? messages.interrupt : messages.continue}
            />
          </span>
          <StepButton command="byInstruction" icon={Binary} aria-pressed={byInstruction} />
        </div>
        <TimeLabel />
        <div className="card-actions">
          <StepButton command="goToPresent" icon={SkipForward} />
          {!inExam && <StepButton command="saveRecording" icon={Save} />}
          <StepButton command="toggleDebugger" icon={X} />
        </div>
      </header>
      <debugBarFooter.Items />
    </section>
  );
}

export function DebugButton(): ReactNode {
  const debugging = useLayout((layout) => layout.debugging);
  return (
    <CommandButton
      command="toggleDebugger"
      icon={Bug}
      hint={messages.toggleHint}
      aria-pressed={debugging}
    >
      {messages.title}
    </CommandButton>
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
