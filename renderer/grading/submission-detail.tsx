import { Info, Lightbulb } from 'lucide-react';
import type { ReactNode } from 'react';
import type { CheckResult, Finding } from '../../electron/protocol/checks.ts';
import type { GradeDetail, GradeRow } from '../../electron/protocol/grading.ts';
import { messages as checkMessages } from '../checks/messages.ts';
import { Advice, StateIcon } from '../checks/result-views.tsx';
import { useRequest } from '../core/index.ts';
import {
  formatCount,
  inPathOrder,
  Notice,
  Paragraph,
  Prose,
  SeverityIcon,
} from '../core/ui/index.ts';
import { formatLocation } from '../editor/source-location.tsx';
import { AssignForm } from './assign-form.tsx';
import { messages } from './messages.ts';
import { isDone, useGrading } from './store.ts';
import { Outcome } from './submission-list.tsx';

function FindingView({ finding, reason }: { finding: Finding; reason: string }): ReactNode {
  const calls = finding.backtrace.map(
    (frame) => `${frame.function ?? frame.address}  ${formatLocation(frame)}`,
  );
  return (
    <>
      {!reason.includes(finding.summary) && <Paragraph>{finding.summary}</Paragraph>}
      <Paragraph label={messages.why}>{finding.why}</Paragraph>
      {calls.length > 0 && <pre className="code">{calls.join('\n')}</pre>}
    </>
  );
}

function CheckView({ check }: { check: CheckResult }): ReactNode {
  return (
    <details className="grading-check" open={check.status === 'fail' || check.inconclusive}>
      <summary>
        <StateIcon state={check.status} />
        <Prose>{check.title}</Prose>
        {check.advice.length > 0 && <Lightbulb className="severity-note" />}
        <span className="push soft">{checkMessages.points(check.earned, check.points)}</span>
      </summary>
      <div>
        <Paragraph>{check.reason}</Paragraph>
        {check.file && (
          <p>
            <strong>{messages.where}</strong> <span className="code">{formatLocation(check)}</span>
          </p>
        )}
        <Advice result={check} />
        {check.findings.map((finding) => (
          <FindingView key={finding.id} finding={finding} reason={check.reason} />
        ))}
      </div>
    </details>
  );
}

export function Sentences({ title, texts }: { title: string; texts: string[] }): ReactNode {
  if (texts.length === 0) return null;
  return (
    <>
      <h4>{title}</h4>
      <ul className="grading-sentences">
        {texts.map((text) => (
          <li key={text}>
            <Prose>{text}</Prose>
          </li>
        ))}
      </ul>
    </>
  );
}

function Results(detail: GradeDetail): ReactNode {
  const { checks, diagnostics, changes, causes, questions, history } = detail;
  const errors = diagnostics.filter(({ severity }) => severity === 'error');
  return (
    <>
      <Sentences title={messages.causes} texts={causes} />
      <div>
        {checks.map((check) => (
          <CheckView key={check.id} check={check} />
        ))}
      </div>
      {errors.length > 0 && <h4>{messages.buildErrors}</h4>}
      {errors.map((error, index) => (
        <p key={index} className="remark">
          <SeverityIcon severity="error" />
          <span>
            <span className="code">{formatLocation(error)}</span> <Prose>{error.message}</Prose>
          </span>
        </p>
      ))}
      <Sentences title={messages.questions} texts={questions} />
      {history && (
        <>
          <h4>{messages.commits}</h4>
          <Paragraph>{history.summary}</Paragraph>
          {history.subjects.length > 0 && <pre className="code">{history.subjects.join('\n')}</pre>}
        </>
      )}
      {changes.length > 0 && <h4>{messages.changes}</h4>}
      <ul className="grading-changes">
        {changes.map(({ path, added, removed }) => (
          <li key={path}>
            <span className="code clip">{path}</span>
            <span className="code push">
              <span className="check-pass">+{formatCount(added)}</span>{' '}
              <span className="check-fail">−{formatCount(removed)}</span>
            </span>
          </li>
        ))}
      </ul>
    </>
  );
}

export function SubmissionDetail({ row }: { row: GradeRow }): ReactNode {
  const phase = useGrading((state) => state.phase);
  const params = isDone(row) ? { name: row.name } : null;
  const { value, failure } = useRequest('grading.detail', params, `${row.status} ${phase}`);
  return (
    <section className="detail" aria-label={messages.details} tabIndex={0}>
      <h3>
        <bdi dir="ltr">{inPathOrder(row.name)}</bdi>
        <Outcome row={row} />
      </h3>
      <AssignForm row={row} />
      {row.notes.map((note, index) =>
        index === 0 && row.score === null && isDone(row) ? (
          <Notice key={index} severity={row.status === 'ambiguous' ? 'warning' : 'error'}>
            {note}
          </Notice>
        ) : (
          <p key={index} className="remark soft">
            <Info />
            <Prose>{note}</Prose>
          </p>
        ),
      )}
      {failure && <Notice severity="error">{failure}</Notice>}
      {params && value && <Results {...value} />}
    </section>
  );
}
