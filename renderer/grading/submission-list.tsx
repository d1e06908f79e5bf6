import { CircleDashed, CircleHelp, CircleX, LoaderCircle } from 'lucide-react';
import type { ReactNode } from 'react';
import type { GradeRow } from '../../electron/protocol/grading.ts';
import { messages as checkMessages } from '../checks/messages.ts';
import { Badge, inPathOrder, RowList } from '../core/ui/index.ts';
import { messages } from './messages.ts';
import { useGrading } from './store.ts';

const ICONS = {
  waiting: [CircleDashed, 'check-waiting'],
  running: [LoaderCircle, 'spinning'],
  ambiguous: [CircleHelp, 'severity-warning'],
  unreadable: [CircleX, 'severity-error'],
  failed: [CircleX, 'severity-error'],
} as const;

export function Outcome({ row }: { row: GradeRow }): ReactNode {
  const { status, score, maxScore, step } = row;
  if (status === 'graded') {
    return (
      <span className={score === maxScore ? 'grading-outcome success' : 'grading-outcome'}>
        <strong>{checkMessages.points(score ?? 0, maxScore ?? 0)}</strong>
      </span>
    );
  }
  const [Icon, className] = ICONS[status];
  return (
    <span className="grading-outcome soft">
      {step ? <span className="code">{step}</span> : messages.statuses[status]}
      <Icon className={className} />
    </span>
  );
}

export function SubmissionList({ selected }: { selected: GradeRow }): ReactNode {
  const rows = useGrading((state) => state.rows);
  const choose = (name: string): void => useGrading.setState({ selected: name });
  return (
    <RowList
      role="listbox"
      className="grading-list"
      label={messages.submissions}
      rows={rows.map((row) => ({ key: row.name, name: row.students[0] ?? row.name, row }))}
      selectedKey={selected.name}
      cursor={[selected.name, choose]}
    >
      {({ row }) => (
        <>
          <span className="grading-students">
            <span className="code">{row.students.join(' ') || '?'}</span>
          </span>
          <bdi className="clip soft" dir="ltr" title={row.name}>
            {inPathOrder(row.name)}
          </bdi>
          {row.duplicate && <Badge tone="warning">{messages.duplicate}</Badge>}
          <span className="push" />
          <Outcome row={row} />
        </>
      )}
    </RowList>
  );
}
