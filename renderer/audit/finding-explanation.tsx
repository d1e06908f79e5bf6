import { History, Lightbulb } from 'lucide-react';
import { type ReactNode, useRef } from 'react';
import type { Finding } from '../../electron/protocol/checks.ts';
import { showErrors, useExam } from '../core/index.ts';
import { Button, Paragraph, Prose } from '../core/ui/index.ts';
import { Backtrace, LocationLink, type SourceLocation } from '../editor/source-location.tsx';
import { messages } from './messages.ts';
import { askForHint, useHints } from './store.ts';

/** The hints that have been asked for, and a button for the next. */
export function HintList(props: {
  hints: readonly string[];
  hintCount: number;
  onAsk: () => Promise<void> | void;
}): ReactNode {
  const { hints, hintCount } = props;
  const element = useRef<HTMLDivElement>(null);
  const ask = async (): Promise<void> => {
    await props.onAsk();
    // The last hint replaces the button that had the focus.
    if (hints.length + 1 === hintCount) element.current?.focus();
    requestAnimationFrame(() =>
      element.current?.lastElementChild?.scrollIntoView({ block: 'nearest' }),
    );
  };
  return (
    <div className="hints" aria-live="polite" tabIndex={-1} ref={element}>
      {hints.map((hint, level) => (
        <Paragraph key={level} label={messages.hint(level + 1)}>
          {hint}
        </Paragraph>
      ))}
      {hints.length < hintCount && (
        <Button icon={Lightbulb} onClick={() => showErrors(ask())}>
          {hints.length === 0 ? messages.firstHint : messages.nextHint(hints.length + 1, hintCount)}
        </Button>
      )}
    </div>
  );
}

function Hints({ finding }: { finding: Finding }): ReactNode {
  const kind = finding.cause ?? finding.kind;
  const hintCount = useExam(({ exam }) => Math.min(finding.hintCount, exam?.hints ?? Infinity));
  const hints = useHints((known) => known[kind]) ?? [];
  return <HintList hints={hints} hintCount={hintCount} onAsk={() => askForHint(kind)} />;
}

/** Why a finding is a mistake, the call stack of each side, and hints on request. */
export function FindingExplanation(props: {
  finding: Finding;
  onOpen: (location: SourceLocation) => void;
  /** Absent where the finding is not of the machine in the debugger. */
  onGoTo?: (moment: Pick<Finding, 'instructions' | 'hart'>) => void;
}): ReactNode {
  const { finding, onGoTo } = props;
  return (
    <>
      <Paragraph label={messages.why}>{finding.why}</Paragraph>
      <Hints finding={finding} />
      {finding.backtrace.length > 0 && (
        <details>
          <summary>{finding.label ? <Prose>{finding.label}</Prose> : messages.backtrace}</summary>
          <Backtrace calls={finding.backtrace} onOpen={props.onOpen} />
        </details>
      )}
      {finding.others?.map(({ label, source, backtrace, instructions, hart }, index) => (
        <details key={index} className="other-party">
          <summary>
            <Prose>{label}</Prose>{' '}
            {source?.file && <LocationLink location={source} onOpen={props.onOpen} />}
          </summary>
          <Backtrace calls={backtrace} onOpen={props.onOpen} />
          {onGoTo && (
            <Button icon={History} onClick={() => onGoTo({ instructions, hart })}>
              {messages.goToOther}
            </Button>
          )}
        </details>
      ))}
    </>
  );
}
