import { LabError } from '../../protocol/errors.ts';
import type { EXAM_REQUESTS } from '../../protocol/exam.ts';
import type { Handlers } from '../platform/connection.ts';
import type { ExamRoom } from './exam-room.ts';
import { messages } from './messages.ts';

export function examHandlers(
  exam: ExamRoom | undefined,
): Pick<Handlers, keyof typeof EXAM_REQUESTS> {
  const room = (): ExamRoom => {
    if (!exam) throw new LabError('invalid', messages.noExam);
    return exam;
  };
  return {
    'exam.begin': ({ ids }) => room().begin(ids),
    'exam.finish': () => room().finish(),
    'exam.extend': ({ code, minutes }) => room().extend(code, minutes),
    'exam.reset': ({ code }) => room().reset(code),
  };
}
