import { CircleCheck, KeyRound, LoaderCircle } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { ExamStatus, ExamAttempt } from '../../electron/protocol/exam.ts';
import { request, useExam } from '../core/index.ts';
import {
  Button,
  Field,
  formatCount,
  formatDateTime,
  Notice,
  SeverityIcon,
  useAsyncAction,
} from '../core/ui/index.ts';
import { Checksum } from '../hand-in/checksum.tsx';
import { messages } from './messages.ts';
import { showProctor } from './proctor-dialog.tsx';

function SignIn({ exam }: { exam: ExamStatus }): ReactNode {
  const [id, setId] = useState('');
  const { busy, failure, perform } = useAsyncAction();
  return (
    <form
      onSubmit={(event) => {
        event.preventDefault();
        perform(() => request('exam.begin', { ids: [id] }));
      }}
    >
      <ul className="exam-terms">
        {exam.minutes !== null && <li>{messages.timeLimit(exam.minutes)}</li>}
        {exam.deadline !== null && <li>{messages.endsAt(formatDateTime(exam.deadline))}</li>}
        <li>{messages.automatic}</li>
        <li>{messages.help(exam.checks, exam.hints)}</li>
      </ul>
      <Field
        code
        autoFocus
        label={messages.studentNumber}
        inputMode="numeric"
        maxLength={100}
        value={id}
        onText={setId}
      />
      {failure}
      <Button tone="primary" type="submit" disabled={!id.trim()} aria-disabled={busy}>
        {messages.begin}
      </Button>
    </form>
  );
}

function Receipt({ attempt: { ids, receipt, failure } }: { attempt: ExamAttempt }): ReactNode {
  if (failure) return <Notice severity="error">{messages.notWritten(failure)}</Notice>;
  if (!receipt) return <LoaderCircle className="spinning" />;
  return (
    <section aria-label={messages.receipt}>
      <h2>
        {receipt.files > 0 ? (
          <CircleCheck className="success" />
        ) : (
          <SeverityIcon severity="warning" />
        )}{' '}
        {messages.handedIn}
      </h2>
      {receipt.files === 0 && <Notice severity="warning">{messages.noCode}</Notice>}
      <dl className="receipt-facts">
        <dt>{messages.studentNumber}</dt>
        <dd>
          <span className="code">{ids.join(', ')}</span>
        </dd>
        <dt>{messages.file}</dt>
        <dd>
          <span className="code">{receipt.zipName}</span>
        </dd>
        <dt>{messages.changedFiles}</dt>
        <dd>{formatCount(receipt.files)}</dd>
        <dt>{messages.writtenAt}</dt>
        <dd>{formatDateTime(receipt.writtenAt)}</dd>
      </dl>
      <Checksum sha256={receipt.sha256} />
      <p className="soft">{messages.keepReceipt}</p>
      {receipt.lateFiles.length > 0 && (
        <Notice severity="warning">{messages.lateFiles(receipt.lateFiles)}</Notice>
      )}
    </section>
  );
}

/** Replaces the welcome screen before and after an exam attempt. */
export function ExamScreen(): ReactNode {
  const { exam } = useExam();
  if (!exam) return null;
  const { attempt } = exam;
  if (attempt && !attempt.over) return <main className="exam-screen" aria-busy />;
  return (
    <main className="exam-screen">
      <div className="exam-card">
        <h1>
          <bdi>{exam.title}</bdi>
        </h1>
        {attempt ? <Receipt attempt={attempt} /> : <SignIn exam={exam} />}
      </div>
      {attempt && (
        <Button tone="quiet" icon={KeyRound} onClick={showProctor}>
          {messages.proctor}
        </Button>
      )}
    </main>
  );
}
