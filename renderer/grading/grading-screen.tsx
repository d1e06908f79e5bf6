import {
  Check,
  Copy,
  FolderOpen,
  GraduationCap,
  LoaderCircle,
  Play,
  RotateCw,
  Square,
} from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { baseName, request, showErrors, useConnection, useWorkspace } from '../core/index.ts';
import {
  Button,
  Dialog,
  EmptyState,
  IconButton,
  Notice,
  Prose,
  Segments,
  useAsyncAction,
} from '../core/ui/index.ts';
import { JobForm } from './job-form.tsx';
import { messages } from './messages.ts';
import { SimilarView } from './similar-view.tsx';
import { StudentsView } from './students-view.tsx';
import { closeGrading, isDone, startGrading, useGrading } from './store.ts';
import { SubmissionDetail } from './submission-detail.tsx';
import { SubmissionList } from './submission-list.tsx';

function Progress(): ReactNode {
  const { phase, rows, skipped, students, similar, view } = useGrading();
  const final = students.filter(({ total }) => total !== null).length;
  const views = {
    ...messages.views,
    ...(similar.length > 0 && { similar: messages.similarPairs(similar.length) }),
  };
  const done = rows.filter(isDone).length;
  const scores = rows.flatMap(({ score }) => score ?? []);
  // Until the run ends, it is not known which of a student's submissions counts.
  const counts = (name: string): boolean =>
    phase === 'running' || students.some(({ submission }) => submission === name);
  const counted = rows.flatMap(({ name, score }) => (score !== null && counts(name) ? score : []));
  const mean = counted.reduce((sum, score) => sum + score, 0) / counted.length;
  return (
    <>
      <div className="grading-status">
        <Segments
          label={messages.show}
          names={views}
          selected={view}
          onSelect={(view) => useGrading.setState({ view })}
        />
        <strong role="status">
          {phase !== 'idle' && messages.phases[phase](done, rows.length)}
        </strong>
        <progress aria-label={messages.progress} value={done} max={rows.length} />
        {counted.length > 0 && <span className="soft">{messages.mean(mean)}</span>}
        {done > scores.length && (
          <span className="soft">{messages.unscored(done - scores.length)}</span>
        )}
        {phase !== 'running' && (
          <span className="soft">{messages.finalMarks(final, students.length)}</span>
        )}
      </div>
      {skipped.length > 0 && (
        <details className="grading-skipped soft">
          <summary>{messages.skipped(skipped.length)}</summary>
          {skipped.map(({ name, reason }) => (
            <p key={name}>
              <span className="code">{name}</span> <Prose>{reason}</Prose>
            </p>
          ))}
        </details>
      )}
    </>
  );
}

function Reports(): ReactNode {
  const { reports, job } = useGrading();
  const onDesktop = useWorkspace((state) => state.nativeDialogs);
  const [copied, setCopied] = useState(false);
  if (!reports || !job) return null;
  const copy = (): void =>
    showErrors(navigator.clipboard.writeText(reports.html).then(() => setCopied(true)));
  return (
    <p className="grading-reports">
      <span className="soft">{messages.reportsAreIn}</span>
      <span className="code clip" title={job.out}>
        {job.out}
      </span>
      <span className="code soft">
        {[reports.html, reports.csv, reports.moodle, reports.canvas, reports.feedback]
          .filter((file) => file !== undefined)
          .map(baseName)
          .join(' · ')}
      </span>
      <IconButton
        icon={copied ? Check : Copy}
        label={messages.copyReportPath}
        onClick={copy}
        onBlur={() => setCopied(false)}
      />
      {onDesktop && (
        <IconButton
          icon={FolderOpen}
          label={messages.showReports}
          onClick={() => showErrors(request('folders.reveal', { path: reports.html }))}
        />
      )}
    </p>
  );
}

function GradingDialog(): ReactNode {
  const { phase, rows, selected, paths, error, view } = useGrading();
  const { busy, failure, perform } = useAsyncAction();
  const running = phase === 'running';
  const canStart = !running && paths.folder.trim() !== '';
  const row = rows.find(({ name }) => name === selected) ?? rows[0];
  const start = (retry: boolean): void => {
    if (canStart) perform(() => startGrading(retry));
  };
  return (
    <Dialog
      title={messages.title}
      shape="full"
      onCancel={closeGrading}
      onSubmit={() => start(false)}
      footer={
        <>
          {running && <p className="grading-reports soft">{messages.continuesHint}</p>}
          <Reports />
          {!running && rows.some(({ status }) => status === 'failed') && (
            <Button icon={RotateCw} onClick={() => start(true)}>
              {messages.retry}
            </Button>
          )}
          {running ? (
            <Button
              key="stop"
              icon={Square}
              aria-disabled={busy}
              onClick={() => perform(() => request('grading.stop', {}))}
            >
              {messages.stop}
            </Button>
          ) : (
            <Button
              key="start"
              tone="primary"
              type="submit"
              disabled={!canStart}
              aria-disabled={busy}
            >
              {busy ? <LoaderCircle className="spinning" /> : <Play />}
              {messages.start[phase]}
            </Button>
          )}
        </>
      }
    >
      <JobForm />
      {failure ?? (error && <Notice severity="error">{error}</Notice>)}
      {row && <Progress />}
      <div className="list-and-detail grading-results">
        {!row && (
          <EmptyState icon={GraduationCap} title={messages.empty} hint={messages.emptyHint} />
        )}
        {row && view === 'submissions' && (
          <>
            <SubmissionList selected={row} />
            <SubmissionDetail key={row.name} row={row} />
          </>
        )}
        {row && view === 'students' && <StudentsView />}
        {row && view === 'similar' && <SimilarView />}
      </div>
    </Dialog>
  );
}

export function GradingScreen(): ReactNode {
  const connected = useConnection((state) => state.phase === 'open');
  const open = useGrading((state) => state.open);
  return connected && open && <GradingDialog />;
}
