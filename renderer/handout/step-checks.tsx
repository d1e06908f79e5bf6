import { Lightbulb, Play } from 'lucide-react';
import type { ReactNode } from 'react';
import type { CheckId, CheckInfo, CheckResult } from '../../electron/protocol/checks.ts';
import { DIRECTIONS } from '../../electron/protocol/language.ts';
import { messages as checkMessages } from '../checks/messages.ts';
import { Blocker, Points } from '../checks/result-views.tsx';
import { cancelChecks, useChecks } from '../checks/store.ts';
import { focusPanel, language, showErrors, useChecksAllowed } from '../core/index.ts';
import { Button, Prose } from '../core/ui/index.ts';
import { LocationLink, openInTree } from '../editor/source-location.tsx';
import { messages } from './messages.ts';
import { runStepChecks, StatusIcon, useStatusOf } from './progress.tsx';
import { resultStatus } from './status.ts';

function showDetails(id: CheckId): void {
  useChecks.setState({ selected: id });
  focusPanel('checks');
}

function Reason({ result }: { result: CheckResult }): ReactNode {
  const { id, file } = result;
  return (
    <>
      {resultStatus(result) !== 'pass' && (
        <p>
          <Prose>{result.reason}</Prose>{' '}
          {file && <LocationLink location={result} onOpen={openInTree} />}{' '}
          {result.status === 'fail' && (
            <button className="link" onClick={() => showDetails(id)}>
              {messages.details}
            </button>
          )}
        </p>
      )}
      <Blocker result={result} />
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
  const status = useStatusOf()(check.id);
  return (
    <li>
      <StatusIcon status={status} />
      <span title={check.description}>{check.title}</span>
      <span className="step-status" data-status={status} aria-hidden>
        {messages.states[status]}
      </span>
      <span className="handout-points">
        <Points ids={[check.id]} />
      </span>
      {result && status === 'outdated' && (
        <p>{messages.outdated(messages.states[resultStatus(result)])}</p>
      )}
      {result && (status !== 'outdated' || result.status === 'fail') && <Reason result={result} />}
    </li>
  );
}

/** A step's checks, in the window's language even if the handout is in the other one. */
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
          onClick={() => showErrors(running ? cancelChecks() : runStepChecks(ids))}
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
