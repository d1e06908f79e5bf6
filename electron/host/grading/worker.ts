/** The thread on which one submission is graded. */
import { hasErrno, toLabError } from '../platform/system-errors.ts';
import { serveParent } from '../platform/threads.ts';
import { gradeOne, type GradingListener, type Job } from './grade-one.ts';
import type { RawSubmission } from './reading/raw-submission.ts';
import type { Result } from './results.ts';

/** A Buffer arrives from another thread as a plain Uint8Array. */
const toBuffer = (bytes: Uint8Array): Buffer =>
  Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);

function withBuffersIn(raw: RawSubmission): RawSubmission {
  const archive = raw.archive && toBuffer(raw.archive);
  const files = new Map([...raw.files].map(([name, data]) => [name, toBuffer(data)]));
  return { ...raw, archive, files };
}

function withBuffers({ raw, baseZip, earlier, ...job }: Job): Job {
  return {
    ...job,
    raw: withBuffersIn(raw),
    baseZip: toBuffer(baseZip),
    earlier: earlier?.map((each) => ({ ...each, raw: withBuffersIn(each.raw) })),
  };
}

const controller = new AbortController();
const listener: GradingListener = {
  onRead: (graded) => host.notify('onRead', graded),
  onStep: (id) => host.notify('onStep', id),
};

const methods = {
  stop: (): void => controller.abort(),
  /** A full disk is returned, since the errno of a thrown error does not reach the host. */
  grade: (job: Job, scratch: string): Promise<Result | { diskFull: string }> =>
    gradeOne(withBuffers(job), scratch, listener, controller.signal).catch((thrown: unknown) => {
      const error = toLabError(thrown);
      if (!hasErrno(error.cause, 'ENOSPC', 'EDQUOT')) throw error;
      return { diskFull: error.message };
    }),
};
export type GradingWorker = typeof methods;

const host = serveParent<GradingListener>(methods);
