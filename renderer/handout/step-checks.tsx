import { Lightbulb, Play } from 'lucide-react';
import type { ReactNode } from 'react';
import type { CheckId, CheckInfo, CheckResult } from '../../electron/protocol/checks.ts';
import { DIRECTIONS } from '../../electron/protocol/language.ts';
import { messages as checkMessages } from '../checks/messages.ts';
import { Points } from '../checks/result-views.tsx';
import { cancelChecks, useChecks } from '../checks/store.ts';
import { attempt } from '../core/attempt.ts';
import { useChecksAllowed } from '../core/lab-state.ts';
import { language } from '../core/language.ts';
import { focusPanel } from '../core/layout.ts';
import { Button } from '../core/ui/controls.tsx';
import { Prose } from '../core/ui/prose.tsx';
import { openInTree, PlaceLink } from '../editor/source-location.tsx';
import { messages } from './messages.ts';
import { runStepChecks, StandingIcon, useStatusOf } from './progress.tsx';
import { verdictOf } from './standing.ts';

function showDetails(id: CheckId): void {
  useChecks.setState({ chosen: id });
  focusPanel('checks');
}

function Reason({ result }: { result: CheckResult }): ReactNode {
  const { id, file } = result;
  return (
    <>
      {verdictOf(result) !== 'pass' && (
        <p>
          <Prose>{result.reason}</Prose> {file && <PlaceLink place={result} onOpen={openInTree} />}{' '}
          {result.status === 'fail' && (
            <button className="link" onClick={() => showDetails(id)}>
              {messages.details}
            </button>
          )}
        </p>
      )}
      {result.advice.map((advice) => (
        <p key={advice}>
          <Lightbulb className="severity-note" /> <Prose>{advice}</Prose>
        </p>
      ))}
    </>
  );
}

function CheckRow({ check }: { check: CheckInfo }): ReactNode {
  const result = useChecks(({ results }) => results[check.id]);
  const standing = useStatusOf()(check.id);
  return (
    <li>
      <StandingIcon standing={standing} />
      <span title={check.description}>{check.title}</span>
      <span className="standing" data-standing={standing} aria-hidden>
        {messages.states[standing]}
      </span>
      <span className="handout-points">
        <Points ids={[check.id]} />
      </span>
      {result && standing === 'outdated' && (
        <p>{messages.outdated(messages.states[verdictOf(result)])}</p>
      )}
      {result && (standing !== 'outdated' || result.status === 'fail') && (
        <Reason result={result} />
      )}
    </li>
  );
}

/** It speaks the window's language, even inside a handout that has only the other. */
export function StepChecks({ ids }: { ids: CheckId[] }): ReactNode {
  const { checks, running } = useChecks();
  const own = checks.filter(({ id }) => ids.includes(id));
  const allowed = useChecksAllowed();
  if (own.length === 0 || !allowed) return null;
  return (
    <section
      className="handout-checks"
      aria-label={messages.checks}
      lang={language}
      dir={DIRECTIONS[language]}
    >
      <header>
        <strong>{messages.checks}</strong>
        <Button
          icon={running ? undefined : Play}
          onClick={() => attempt(running ? cancelChecks() : runStepChecks(ids))}
        >
          {running ? checkMessages.cancel : messages.runChecks(own.length)}
        </Button>
      </header>
      <ul aria-live="polite">
        {own.map((check) => (
          <CheckRow key={check.id} check={check} />
        ))}
      </ul>
    </section>
  );
}
