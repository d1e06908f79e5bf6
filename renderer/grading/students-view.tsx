import { CircleDashed, CircleHelp, CircleMinus, Info, PencilLine } from 'lucide-react';
import type { ReactNode } from 'react';
import type { StudentRow } from '../../electron/protocol/grading.ts';
import { request, useRequest } from '../core/index.ts';
import { Button, inPathOrder, Prose, RowList, useAsyncAction } from '../core/ui/index.ts';
import { MarksForm } from './marks-form.tsx';
import { messages } from './messages.ts';
import { showSubmission, useGrading } from './store.ts';
import { Sentences } from './submission-detail.tsx';
import { Outcome } from './submission-list.tsx';

const ICONS = {
  waiting: [CircleDashed, 'check-waiting'],
  unmarked: [PencilLine, 'severity-note'],
  review: [CircleHelp, 'severity-warning'],
  missing: [CircleMinus, 'check-waiting'],
} as const;

function Total({ row: { status, total, maxTotal } }: { row: StudentRow }): ReactNode {
  if (status === 'final') {
    return (
      <span className="grading-outcome">
        <strong>{messages.points(total ?? 0, maxTotal)}</strong>
      </span>
    );
  }
  const [Icon, className] = ICONS[status];
  return (
    <span className="grading-outcome soft">
      {messages.studentStatuses[status]}
      <Icon className={className} />
    </span>
  );
}

function Submissions({ row }: { row: StudentRow }): ReactNode {
  const { rows, phase } = useGrading();
  const { failure, perform } = useAsyncAction();
  const count = (submission: string, student: string): void =>
    perform(() => request('grading.mark', { students: [student], change: {}, submission }));
  const { student } = row;
  return (
    <>
      {rows
        .filter(({ name }) => row.submissions.includes(name))
        .map((each) => (
          <div key={each.name} className="grading-work">
            <button
              type="button"
              className="link clip"
              dir="ltr"
              title={each.name}
              onClick={() => showSubmission(each.name)}
            >
              {inPathOrder(each.name)}
            </button>
            <span className="push" />
            {student !== null && each.name !== row.submission && (
              <Button disabled={phase === 'running'} onClick={() => count(each.name, student)}>
                {messages.countThis}
              </Button>
            )}
            <Outcome row={each} />
          </div>
        ))}
      {failure}
    </>
  );
}

function StudentDetail({ row }: { row: StudentRow }): ReactNode {
  const { rows, phase } = useGrading();
  const counted = rows.find(({ name }) => name === row.submission);
  const { value } = useRequest('grading.detail', counted ? { name: counted.name } : null, phase);
  const why = counted?.score === null ? counted.notes.slice(0, 1) : [];
  return (
    <section className="detail" aria-label={messages.studentDetails} tabIndex={0}>
      <h3>
        <span>
          <bdi>{row.name}</bdi> <span className="code">{row.student ?? '?'}</span>
        </span>
        <Total row={row} />
      </h3>
      <Submissions row={row} />
      {[...(row.student === null ? [messages.assignFirst] : why), ...row.notes].map((note) => (
        <p key={note} className="remark soft">
          <Info />
          <Prose>{note}</Prose>
        </p>
      ))}
      {row.student !== null && <MarksForm row={row} student={row.student} />}
      {counted && value && <Sentences title={messages.questions} texts={value.questions} />}
    </section>
  );
}

export function StudentsView(): ReactNode {
  const { students, selectedStudent } = useGrading();
  const selected = students.find(({ key }) => key === selectedStudent) ?? students[0];
  if (!selected) return null;
  return (
    <>
      <RowList
        role="listbox"
        className="grading-list"
        label={messages.views.students}
        rows={students.map((row) => ({ key: row.key, name: row.student ?? row.name, row }))}
        selectedKey={selected.key}
        cursor={[selected.key, (key) => useGrading.setState({ selectedStudent: key })]}
      >
        {({ row }) => (
          <>
            <span className="grading-students">
              <span className="code">{row.student ?? '?'}</span>
            </span>
            <bdi className={row.name ? 'clip' : 'clip soft'}>{row.name || row.submissions[0]}</bdi>
            <span className="push" />
            <Total row={row} />
          </>
        )}
      </RowList>
      <StudentDetail key={selected.key} row={selected} />
    </>
  );
}
