import { FileCheck, FilePlus, Files, Redo2 } from 'lucide-react';
import type { ReactNode } from 'react';
import type { PhaseProgress, PhaseStart } from '../../electron/protocol/course.ts';
import { Dialog, showDialog, useAsyncAction } from '../core/ui/index.ts';
import { ChoiceButton } from './choice-button.tsx';
import { messages } from './messages.ts';
import { PhaseList } from './phase-list.tsx';

type GoTo = (start?: PhaseStart) => Promise<void>;

const ICONS = { previous: Files, base: FilePlus, same: FileCheck };

function PhaseDialog(props: {
  phase: PhaseProgress;
  phases: PhaseProgress[];
  goTo: GoTo;
}): ReactNode {
  const { phase, phases } = props;
  const { busy, failure, perform } = useAsyncAction();
  const current = phases.find(({ state }) => state === 'current');
  const previous = phases.find(({ id }) => id === phase.previous)?.title ?? '';
  const isNew = phase.state === 'new';
  const words = isNew ? messages.starts : messages.restarts;
  return (
    <Dialog title={messages.phaseTitle(phase.number, phase.title)}>
      {current && current !== phase && (
        <p className="soft">{messages.keptWhenLeft(current.title)}</p>
      )}
      <div className="choices">
        {!isNew && (
          <ChoiceButton
            main
            icon={Redo2}
            {...(phase === current ? messages.stay : messages.resume)}
            disabled={busy}
            onClick={() => perform(() => props.goTo())}
          />
        )}
        {phase.starts.map((start, at) => (
          <ChoiceButton
            key={start}
            main={(isNew && at === 0) || undefined}
            icon={ICONS[start]}
            {...(start === 'same' ? messages.sameFiles : words[start](previous))}
            disabled={busy}
            onClick={() => perform(() => props.goTo(start))}
          />
        ))}
      </div>
      {failure}
    </Dialog>
  );
}

/** Asks how to go to a phase, until `goTo` succeeds. */
export function askHowToGo(
  phase: PhaseProgress,
  phases: PhaseProgress[],
  goTo: GoTo,
): Promise<null> {
  return showDialog((close) => (
    <PhaseDialog
      phase={phase}
      phases={phases}
      goTo={(start) => goTo(start).then(() => close(null))}
    />
  ));
}

export function askForPhase(phases: PhaseProgress[]): Promise<PhaseProgress | null> {
  return showDialog((close) => (
    <Dialog title={messages.phases}>
      <p className="soft">{messages.phasesHint}</p>
      <PhaseList phases={phases} onChoose={close} />
    </Dialog>
  ));
}
