import { CircleCheck, CircleMinus, CircleX, FolderOpen } from 'lucide-react';
import { type ReactNode, useCallback, useEffect, useState } from 'react';
import { type CheckProgress, hasLostPoints } from '../../electron/protocol/checks.ts';
import type { HandIn, HandInScore } from '../../electron/protocol/hand-in.ts';
import { messages as checks } from '../checks/messages.ts';
import { Score } from '../checks/result-views.tsx';
import {
  baseName,
  onEvent,
  request,
  showErrors,
  useChecksAllowed,
  useInExam,
  useLoaded,
  useWorkspace,
} from '../core/index.ts';
import {
  Button,
  confirm,
  Dialog,
  formatBytes,
  inPathOrder,
  Notice,
  Notices,
  Prose,
  SeverityIcon,
  useCloseDialog,
} from '../core/ui/index.ts';
import { Checksum } from './checksum.tsx';
import { messages } from './messages.ts';

function Outcome({ report, scored }: { report: HandInScore; scored: boolean }): ReactNode {
  const lost = report.checks.filter(hasLostPoints);
  // When the build fails, every other check is skipped for that one reason.
  const shown = lost.filter(
    ({ reason }, at) => lost.findIndex((each) => each.reason === reason) === at,
  );
  const full = scored ? messages.allPass : messages.builds;
  return (
    <>
      <div className="hand-in-score">
        {scored && <Score {...report} success={lost.length === 0} />}
        <p>{lost.length === 0 ? full : messages.handInAnyway}</p>
      </div>
      {shown.length > 0 && (
        <ul className="hand-in-failures" tabIndex={0}>
          {shown.map(({ id, status, title, reason }) => (
            <li key={id}>
              {status === 'fail' ? (
                <CircleX className="check-fail" />
              ) : (
                <CircleMinus className="check-skip" />
              )}
              <p>
                <strong>{title}</strong> <Prose className="soft">{reason}</Prose>
              </p>
            </li>
          ))}
        </ul>
      )}
    </>
  );
}

function Verification({ handIn }: { handIn: HandIn }): ReactNode {
  const [step, setStep] = useState<CheckProgress>();
  const scored = useChecksAllowed();
  const verify = useCallback(() => request('handIn.verify', {}), []);
  const { value, failure } = useLoaded(verify, handIn);
  useEffect(() => {
    const stopListening = onEvent('handIn.progress', setStep);
    return () => {
      stopListening();
      showErrors(request('handIn.cancel', {}));
    };
  }, []);
  if (failure) return <Notice severity="warning">{messages.notVerified(failure)}</Notice>;
  if (value) return <Outcome report={value} scored={scored} />;
  return (
    <div className="checks-status">
      <span className="soft">{messages.verifying}</span>
      <progress aria-label={checks.progress} value={step?.done} max={step?.total} />
    </div>
  );
}

async function finishExam(): Promise<void> {
  if (await confirm(messages.confirmFinish)) await request('exam.finish', {});
}

export function HandInResult({ handIn }: { handIn: HandIn }): ReactNode {
  const close = useCloseDialog();
  const inExam = useInExam();
  const canReveal = useWorkspace((state) => state.nativeDialogs) && !inExam;
  return (
    <Dialog
      title={messages.title}
      shape="wide"
      footer={
        <>
          {canReveal && (
            <Button
              icon={FolderOpen}
              onClick={() => showErrors(request('folders.reveal', { path: handIn.path }))}
            >
              {messages.reveal}
            </Button>
          )}
          {inExam && <Button onClick={() => showErrors(finishExam())}>{messages.finish}</Button>}
          <Button tone="primary" data-autofocus onClick={close}>
            {inExam ? messages.keepWorking : messages.done}
          </Button>
        </>
      }
    >
      <section className="hand-in-zip" aria-label={messages.zip}>
        {handIn.files.length > 0 ? (
          <CircleCheck className="success" />
        ) : (
          <SeverityIcon severity="warning" label={messages.noCode} />
        )}
        <div>
          <h3>
            <bdi className="code">{baseName(handIn.path)}</bdi>
          </h3>
          <p className="soft">
            {messages.contents(
              handIn.files.length,
              handIn.reports,
              formatBytes(Math.max(handIn.bytes, 1024)),
            )}
          </p>
          {!inExam && (
            <p className="soft">
              <bdi className="code">{inPathOrder(handIn.path)}</bdi>
            </p>
          )}
        </div>
      </section>
      <Checksum sha256={handIn.sha256} />
      <Notices severity="warning" texts={handIn.warnings} />
      <section className="labelled" aria-label={messages.verification}>
        <h3>{messages.verification}</h3>
        <Verification handIn={handIn} />
      </section>
      <p className="soft">{inExam ? messages.nextInExam : messages.next}</p>
    </Dialog>
  );
}
