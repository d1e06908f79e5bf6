import { CircleCheck } from 'lucide-react';
import type { ReactNode } from 'react';
import type { BuildReport } from '../../electron/protocol/build.ts';
import { showErrors } from '../core/index.ts';
import {
  Badge,
  Button,
  EmptyState,
  Notice,
  Prose,
  RowList,
  SeverityIcon,
} from '../core/ui/index.ts';
import { listProblems, useProblems } from '../editor/problems.ts';
import { formatLocation, openInTree } from '../editor/source-location.tsx';
import { messages } from './messages.ts';
import { run } from './run.ts';
import { useBuild } from './store.ts';

function NoProblems({ report }: { report: BuildReport | null }): ReactNode {
  if (report?.diagnostics.length)
    return <EmptyState icon={CircleCheck} title={messages.allFixed} />;
  if (report?.ok) return <EmptyState icon={CircleCheck} title={messages.clean} />;
  return (
    <EmptyState
      title={report ? messages.failedSilently : messages.notBuilt}
      hint={report ? messages.failedSilentlyHint : messages.notBuiltHint}
    />
  );
}

export function ProblemsPanel(): ReactNode {
  const report = useBuild((state) => state.report);
  const leftOut = useBuild((state) => state.leftOut);
  const broken = report?.ok === false ? report.brokenPrograms : [];
  const rows = listProblems(useProblems()).map((each, index) => ({ ...each, key: String(index) }));
  return (
    <>
      {broken.length > 0 && (
        <Notice
          severity="warning"
          actions={
            <Button onClick={() => showErrors(run([...leftOut, ...broken]))}>
              {messages.bootWithout(broken)}
            </Button>
          }
        >
          {messages.brokenPrograms(broken)}
        </Notice>
      )}
      {report?.ok && leftOut.length > 0 && (
        <Notice severity="note">{messages.leftOut(leftOut)}</Notice>
      )}
      {rows.length === 0 ? (
        <NoProblems report={report} />
      ) : (
        <RowList
          role="listbox"
          label={messages.problems}
          className="problems"
          main
          rows={rows}
          onActivate={openInTree}
        >
          {({ severity, message, explanation, file, line }) => (
            <>
              <SeverityIcon severity={severity} label={messages.severities[severity]} />
              <span className="problem-message">
                <Prose>{explanation ?? message}</Prose>
              </span>
              {file && <span className="code location">{formatLocation({ file, line })}</span>}
            </>
          )}
        </RowList>
      )}
    </>
  );
}

export function ProblemsBadge(): ReactNode {
  const problems = listProblems(useProblems()).filter((each) => each.severity !== 'note');
  const tone = problems.some((each) => each.severity === 'error') ? 'error' : 'warning';
  return problems.length > 0 && <Badge tone={tone}>{problems.length}</Badge>;
}
