import { type ReactNode, useId, useState } from 'react';
import { type GradeRow, splitStudents } from '../../electron/protocol/grading.ts';
import { request } from '../core/index.ts';
import { Button, useAsyncAction } from '../core/ui/index.ts';
import { onEnter } from './marks-form.tsx';
import { messages } from './messages.ts';
import { useGrading } from './store.ts';

/** Says whose work a submission is. It suggests the students who have handed in nothing. */
export function AssignForm({ row }: { row: GradeRow }): ReactNode {
  const { students, phase } = useGrading();
  const { busy, failure, perform } = useAsyncAction();
  const [typed, setTyped] = useState<string | null>(null);
  const [id, listId] = [useId(), useId()];
  const assign = (): void => {
    if (typed === null) return;
    perform(async () => {
      await request('grading.assign', { name: row.name, students: splitStudents(typed) });
      setTyped(null);
    });
  };
  const text = typed ?? row.students.join(', ');
  const earlier = /^.*[,،]\s*/.exec(text)?.[0] ?? '';
  return (
    <>
      <fieldset
        className="grading-assign"
        disabled={phase === 'running'}
        onKeyDown={onEnter(assign)}
      >
        <label htmlFor={id}>{messages.belongsTo}</label>
        <input
          id={id}
          className="field code"
          list={listId}
          autoComplete="off"
          value={text}
          onChange={(event) => setTyped(event.target.value)}
        />
        <datalist id={listId}>
          {students.map(
            ({ student, name, status }) =>
              status === 'missing' && (
                <option key={student} value={earlier + student} label={name} />
              ),
          )}
        </datalist>
        <Button disabled={typed === null} aria-disabled={busy} onClick={assign}>
          {messages.assign}
        </Button>
      </fieldset>
      {failure}
    </>
  );
}
