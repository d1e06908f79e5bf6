import { Save } from 'lucide-react';
import { type KeyboardEvent, type ReactNode, useState } from 'react';
import {
  type Marks,
  type MarksChange,
  parsePoints,
  type StudentRow,
} from '../../electron/protocol/grading.ts';
import { StateIcon } from '../checks/result-views.tsx';
import { request } from '../core/index.ts';
import { Button, Field, useAsyncAction } from '../core/ui/index.ts';
import { messages } from './messages.ts';
import { useGrading } from './store.ts';

const NUMBERS = ['report', 'defence', 'daysLate', 'latePercent'] as const;
/** Stands for all the checks together. No check can have this id. */
const ALL = '*';

/** What has been typed, by field. An override has two: `points:ID` and `why:ID`. */
type Draft = Record<string, string | undefined>;

function draftOf(marks: Marks): Draft {
  const draft: Draft = { comment: marks.comment };
  for (const field of NUMBERS) draft[field] = marks[field]?.toString();
  for (const [id, override] of Object.entries({ ...marks.overrides, [ALL]: marks.score })) {
    draft[`points:${id}`] = override?.points.toString();
    draft[`why:${id}`] = override?.comment;
  }
  return draft;
}

function numberIn(text = ''): number | null {
  const value = text.trim() === '' ? null : parsePoints(text);
  if (value === undefined) throw new Error(messages.notANumber(text));
  return value;
}

/** Only what was edited, so that saving for both partners leaves their other marks alone. */
function changeOf(edited: Draft, saved: Draft, isOutdated: boolean): MarksChange {
  const draft = { ...saved, ...edited };
  const change: MarksChange = { comment: edited.comment };
  for (const field of NUMBERS) if (field in edited) change[field] = numberIn(edited[field]);
  for (const key of Object.keys(isOutdated ? draft : edited)) {
    const id = key.split(':').at(1);
    if (id === undefined) continue;
    const points = numberIn(draft[`points:${id}`]);
    const override = points === null ? null : { points, comment: draft[`why:${id}`] ?? '' };
    if (id === ALL) change.score = override;
    else change.overrides = { ...change.overrides, [id]: override };
  }
  return change;
}

/** Enter in one of these fields would otherwise start grading. */
export function onEnter(action: () => void): (event: KeyboardEvent) => void {
  return (event) => {
    if (event.key !== 'Enter' || !(event.target instanceof HTMLInputElement)) return;
    event.preventDefault();
    action();
  };
}

export function MarksForm({ row, student }: { row: StudentRow; student: string }): ReactNode {
  const { scheme, students, rows, phase, drafts } = useGrading();
  const { busy, failure, perform } = useAsyncAction();
  const [isShared, setShared] = useState(false);
  const [saved, edited] = [draftOf(row.marks), drafts[student] ?? {}];
  const setEdited = (draft: Draft): void =>
    useGrading.setState((state) => ({ drafts: { ...state.drafts, [student]: draft } }));
  const partners = students.flatMap((other) =>
    other !== row && row.submission !== null && other.submission === row.submission
      ? (other.student ?? [])
      : [],
  );
  const save = (): void =>
    perform(async () => {
      const change = changeOf(edited, saved, row.status === 'review');
      await request('grading.mark', { students: [student, ...(isShared ? partners : [])], change });
      setEdited({});
    });
  const bind = (key: string): { value: string; onText: (text: string) => void } => ({
    value: edited[key] ?? saved[key] ?? '',
    onText: (text) => setEdited({ ...edited, [key]: text }),
  });
  const input = (key: string, label: string, placeholder: string): ReactNode => (
    <input
      className="field"
      dir="auto"
      aria-label={label}
      placeholder={placeholder}
      value={bind(key).value}
      onChange={(event) => bind(key).onText(event.target.value)}
    />
  );
  const automatic = rows.find(({ name }) => name === row.submission)?.checks ?? [];
  const ids = new Set([
    ...automatic.map(({ id }) => id),
    ...Object.keys(row.marks.overrides ?? {}),
  ]);
  const overrideLine = (id: string): ReactNode => {
    const check = automatic.find((each) => each.id === id);
    const name = id === ALL ? messages.allChecks : id;
    return (
      <div key={id} className="grading-override">
        {check ? <StateIcon state={check.status} /> : <span />}
        <span className={id === ALL ? '' : 'code'}>{name}</span>
        <span className={check?.inconclusive ? 'severity-warning' : 'soft'}>
          {check?.inconclusive
            ? messages.cannotTell(check.points)
            : check && messages.points(check.earned, check.points)}
        </span>
        {input(`points:${id}`, messages.pointsFor(name), messages.overridePoints)}
        {input(`why:${id}`, messages.reasonFor(name), messages.overrideReason)}
      </div>
    );
  };
  const isOverridden = row.marks.score !== undefined || row.marks.overrides !== undefined;
  return (
    <fieldset className="grading-marks" disabled={phase === 'running'} onKeyDown={onEnter(save)}>
      <div className="grading-numbers">
        {(['report', 'defence'] as const).map(
          (part) =>
            scheme[part] > 0 && (
              <Field
                key={part}
                label={messages.marks[part]}
                hint={messages.outOf(scheme[part])}
                {...bind(part)}
              />
            ),
        )}
        {(scheme.hasLatePolicy || row.marks.daysLate !== undefined) && (
          <Field label={messages.marks.daysLate} {...bind('daysLate')} />
        )}
        <Field
          label={messages.marks.latePercent}
          placeholder={row.penalty > 0 ? String(row.penalty) : ''}
          {...bind('latePercent')}
        />
      </div>
      <Field label={messages.marks.comment} dir="auto" {...bind('comment')} />
      <details open={isOverridden || row.status === 'review'}>
        <summary>{messages.override}</summary>
        {[...ids, ALL].map(overrideLine)}
      </details>
      <div className="grading-save">
        {failure}
        <div className="detail-actions">
          <Button icon={Save} tone="primary" aria-disabled={busy} onClick={save}>
            {messages.save}
          </Button>
          {partners.length > 0 && (
            <label>
              <input
                type="checkbox"
                checked={isShared}
                onChange={(event) => setShared(event.target.checked)}
              />{' '}
              {messages.alsoFor} <span className="code">{partners.join(' ')}</span>
            </label>
          )}
          {Object.keys(edited).length > 0 && <span className="soft">{messages.unsaved}</span>}
        </div>
      </div>
    </fieldset>
  );
}
