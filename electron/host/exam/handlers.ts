import { LabError } from '../../protocol/errors.ts';
import type { EXAM_REQUESTS } from '../../protocol/exam.ts';
import type { Handlers } from '../platform/connection.ts';
import type { Exam } from './exam.ts';
import { messages } from './messages.ts';

export function examHandlers(exam: Exam | undefined): Pick<Handlers, keyof typeof EXAM_REQUESTS> {
  const requireExam = (): Exam => {
    if (!exam) throw new LabError('invalid', messages.noExam);
    return exam;
  };
  return {
    'exam.begin': ({ ids }) => requireExam().begin(ids),
    'exam.finish': () => requireExam().finish(),
    'exam.extend': ({ code, minutes }) => requireExam().extend(code, minutes),
    'exam.correct': ({ code, ids }) => requireExam().correct(code, ids),
    'exam.reset': ({ code }) => requireExam().reset(code),
  };
}
