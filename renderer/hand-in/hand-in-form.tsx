import { type ReactNode, useState } from 'react';
import { toAsciiDigits } from '../../electron/protocol/digits.ts';
import { type HandIn, type HandInPlan, zipNameFor } from '../../electron/protocol/hand-in.ts';
import { createSlot, pickPath, request, settle, showErrors, useExam } from '../core/index.ts';
import {
  Button,
  confirm,
  Dialog,
  Field,
  Notices,
  Segments,
  useAsyncAction,
  useCloseDialog,
} from '../core/ui/index.ts';
import { firstValues, type FormValues, storedValues } from './form-values.ts';
import { messages } from './messages.ts';
import { ReportField, saveReport } from './report-field.tsx';

/** At the start of the form's footer. */
export const handInFooter = createSlot();

const MARKS = { added: 'A', changed: 'M', deleted: 'D' };

function FileList(props: { plan: HandInPlan; onChangeBase: () => void }): ReactNode {
  const { plan, onChangeBase } = props;
  return (
    <div className="labelled">
      <h3 className="label-row">
        {messages.files(plan.files.length)}
        {plan.canChooseBase && (
          <Button tone="quiet" onClick={onChangeBase}>
            {messages.changeBase}
          </Button>
        )}
      </h3>
      <ul className="hand-in-files code" aria-label={messages.fileList} tabIndex={0}>
        {plan.files.map(({ path, kind }) => (
          <li key={path}>
            <span
              className={kind === 'added' ? 'success' : 'severity-warning'}
              title={messages.kinds[kind]}
            >
              {MARKS[kind]}
            </span>
            <bdi className="clip">{path}</bdi>
          </li>
        ))}
      </ul>
    </div>
  );
}

export function HandInForm(props: {
  plan: HandInPlan;
  previous: FormValues | null;
  onWritten: (handIn: HandIn) => void;
  onChangeBase: () => void;
}): ReactNode {
  const { plan } = props;
  const close = useCloseDialog();
  const attempt = useExam((state) => state.exam?.attempt);
  const [values, setValues] = useState(firstValues(plan, props.previous));
  const { ids, source, report, folder } = values;
  const change = (changes: Partial<FormValues>): void =>
    setValues((old) => ({ ...old, ...changes }));
  const { busy, failure, perform } = useAsyncAction();
  const [submitted, setSubmitted] = useState(values);
  const studentIds = attempt?.ids ?? ids.map((id) => toAsciiDigits(id).trim()).filter(Boolean);
  const [asksForPartner] = useState(!plan.alone || ids[1] !== '');
  const fromFile = source === 'brought' && !attempt;

  const browse = (field: 'report' | 'folder') => (): void =>
    perform(async () => {
      setSubmitted(values);
      const path = await pickPath(field, messages.choose[field]);
      if (path) change({ [field]: path });
    });
  const write = async (): Promise<void> => {
    setSubmitted(values);
    await saveReport();
    storedValues.save(values);
    const paths = {
      report: fromFile ? report.trim() : undefined,
      folder: folder.trim() || undefined,
    };
    props.onWritten(await request('handIn.write', { ids: studentIds, ...paths }));
  };
  const leave = async (next = close): Promise<void> => {
    storedValues.save(values);
    const saved = await settle(saveReport());
    if (saved.failure === null || (await confirm(messages.leaveUnsaved))) next?.();
  };

  return (
    <Dialog
      title={messages.title}
      shape="wide"
      onCancel={() => showErrors(leave())}
      onSubmit={() => perform(write)}
      submit={{
        label: messages.write,
        disabled: studentIds.length === 0 || (fromFile && !report.trim()),
        busy,
      }}
      footer={
        <span className="hand-in-name">
          <handInFooter.Items />
          <bdi className="code clip soft">
            {studentIds.length > 0 && zipNameFor(plan.zipName, studentIds)}
          </bdi>
        </span>
      }
    >
      {!attempt && (
        <div className="hand-in-ids">
          {[messages.firstId, ...(asksForPartner ? [messages.secondId] : [])].map(
            (label, index) => (
              <Field
                key={label}
                code
                label={label}
                inputMode="numeric"
                maxLength={100}
                data-autofocus={index === 0 || undefined}
                value={ids[index]}
                onText={(id) => change({ ids: ids.with(index, id) })}
              />
            ),
          )}
        </div>
      )}
      <div className="hand-in-contents">
        <div className="labelled">
          <h3 className="label-row">
            {messages.report}
            {!attempt && (
              <Segments
                label={messages.report}
                names={messages.sources}
                selected={source}
                onSelect={(selected) => change({ source: selected })}
              />
            )}
          </h3>
          <ReportField path={plan.reportPath} hidden={fromFile} />
          {fromFile && (
            <Field
              code
              label={messages.reportFile}
              value={report}
              onText={(path) => change({ report: path })}
              onBrowse={browse('report')}
            />
          )}
        </div>
        <FileList plan={plan} onChangeBase={() => showErrors(leave(props.onChangeBase))} />
      </div>
      {!attempt && (
        <Field
          code
          label={messages.folder}
          value={folder}
          onText={(path) => change({ folder: path })}
          onBrowse={browse('folder')}
        />
      )}
      {submitted === values && failure}
      <Notices severity="warning" texts={plan.warnings} />
    </Dialog>
  );
}
