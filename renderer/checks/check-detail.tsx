import { Bug, LoaderCircle } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { CheckList, CheckResult } from '../../electron/protocol/checks.ts';
import { DiscoveryList } from '../audit/discovery-list.tsx';
import { FindingExplanation, HintList } from '../audit/finding-explanation.tsx';
import { messages as audit } from '../audit/messages.ts';
import { focusPanel, showErrors } from '../core/index.ts';
import { Button, Paragraph, Prose } from '../core/ui/index.ts';
import { LocationLink, openInTree } from '../editor/source-location.tsx';
import { messages } from './messages.ts';
import { Advice, Blocker, stateOf } from './result-views.tsx';
import { debugCheck, runChecks, useChecks } from './store.ts';

function DebugButton({ result }: { result: CheckResult }): ReactNode {
  const [opening, setOpening] = useState(false);
  const open = (): void => {
    if (opening) return;
    setOpening(true);
    showErrors(debugCheck(result).finally(() => setOpening(false)));
  };
  return (
    <Button title={messages.debugHint} onClick={open}>
      {opening ? <LoaderCircle className="spinning" /> : <Bug />}
      {opening ? messages.opening : messages.debug}
    </Button>
  );
}

function Verdict({ result }: { result: CheckResult }): ReactNode {
  const state = stateOf(result) ?? result.status;
  return (
    <div className={`verdict ${state}`}>
      <Paragraph label={messages.states[state]}>{result.reason}</Paragraph>
      {result.file && <LocationLink location={result} onOpen={openInTree} />}
    </div>
  );
}

function Hints({ hints }: { hints: readonly string[] }): ReactNode {
  const [shown, setShown] = useState(0);
  return (
    <HintList
      hints={hints.slice(0, shown)}
      hintCount={hints.length}
      onAsk={() => setShown(shown + 1)}
    />
  );
}

export function CheckDetail({ check }: { check: CheckList['checks'][number] }): ReactNode {
  const { groups, results, running, outdated, report } = useChecks();
  const { id, shows } = check;
  const result = results[id];
  const seed = result?.seed ?? undefined;
  return (
    <section
      className={outdated.includes(id) ? 'detail outdated' : 'detail'}
      aria-label={messages.details}
      tabIndex={0}
    >
      <h3>
        {check.title}
        <span className="soft">
          {result ? messages.points(result.earned, result.points) : messages.worth(check.points)}
        </span>
      </h3>
      <p className="soft">
        <Prose>{check.description}</Prose> {groups.find((each) => each.id === check.group)?.note}
      </p>
      {check.hidden && <p className="soft">{messages.hidden}</p>}
      {outdated.includes(id) && <p className="severity-warning">{messages.resultOutdated}</p>}
      {result && <Verdict result={result} />}
      {result && <Blocker result={result} />}
      {result && <Advice result={result} />}
      {result?.hints && <Hints hints={result.hints} />}
      <div className="detail-actions">
        {result?.replayable && !running && <DebugButton result={result} />}
        {shows === 'problems' && report?.build.ok === false && (
          <Button onClick={() => focusPanel('problems')}>{messages.showProblems}</Button>
        )}
        <Button disabled={running} onClick={() => showErrors(runChecks({ only: [id], seed }))}>
          {seed === undefined ? messages.runOne : messages.repeatSeed(seed)}
        </Button>
      </div>
      {result?.findings.map((finding, index) => (
        <div key={finding.id} className="check-finding">
          {index > 0 && <Paragraph label={`${finding.title}.`}>{finding.summary}</Paragraph>}
          <FindingExplanation finding={finding} onOpen={openInTree} />
        </div>
      ))}
      {result?.console && (
        <details>
          <summary>{messages.console}</summary>
          <pre className="code">{result.console}</pre>
        </details>
      )}
      {report?.discovery && shows === 'discovery' && (
        <details>
          <summary>{audit.discovery}</summary>
          <DiscoveryList discovery={report.discovery} />
        </details>
      )}
    </section>
  );
}
