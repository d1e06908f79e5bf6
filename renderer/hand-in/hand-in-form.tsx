import { type ReactNode, useState } from 'react';
import { toAsciiDigits } from '../../electron/protocol/digits.ts';
import { type HandIn, type HandInPlan, zipNameFor } from '../../electron/protocol/hand-in.ts';
import { attempt } from '../core/attempt.ts';
import { request } from '../core/connection.ts';
import { useExam } from '../core/lab-state.ts';
import { pickPath } from '../core/path-picker/path-picker.tsx';
import { createSlot } from '../core/slots.tsx';
import { Button, Notice } from '../core/ui/controls.tsx';
import { confirm, Dialog, useCloseDialog, useDialogWork } from '../core/ui/dialog.tsx';
import { Field } from '../core/ui/field.tsx';
import { Segments } from '../core/ui/segments.tsx';
import { settle } from '../core/use-loaded.ts';
import { type Answers, storedAnswers } from './answers.ts';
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
        {plan.ownBase && (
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
  earlier: Answers | null;
  onWritten: (handIn: HandIn) => void;
  onChangeBase: () => void;
}): ReactNode {
  const { plan } = props;
  const close = useCloseDialog();
  const sitting = useExam((state) => state.exam?.sitting);
  const [answers, setAnswers] = useState<Answers>(
    props.earlier ?? { ids: ['', ''], source: 'written', report: '', folder: plan.folder },
  );
  const { ids, source, report, folder } = answers;
  const change = (changes: Partial<Answers>): void => setAnswers((old) => ({ ...old, ...changes }));
  const { busy, failure, perform } = useDialogWork();
  const [tried, setTried] = useState(answers);
  const given = sitting?.ids ?? ids.map((id) => toAsciiDigits(id).trim()).filter(Boolean);
  const brought = source === 'brought' && !sitting;

  const browse = (field: 'report' | 'folder') => (): void =>
    perform(async () => {
      setTried(answers);
      const path = await pickPath(field, messages.choose[field]);
      if (path) change({ [field]: path });
    });
  const write = async (): Promise<void> => {
    setTried(answers);
    await saveReport();
    storedAnswers.save(answers);
    const places = {
      report: brought ? report.trim() : undefined,
      folder: folder.trim() || undefined,
    };
    props.onWritten(await request('handIn.write', { ids: given, ...places }));
  };
  const leave = async (next = close): Promise<void> => {
    storedAnswers.save(answers);
    const { failure } = await settle(saveReport());
    if (failure === null || (await confirm(messages.leaveUnsaved))) next?.();
  };

  return (
    <Dialog
      title={messages.title}
      shape="wide"
      onCancel={() => attempt(leave())}
      onSubmit={() => perform(write)}
      submit={{
        label: messages.write,
        disabled: given.length === 0 || (brought && !report.trim()),
        busy,
      }}
      footer={
        <span className="hand-in-name">
          <handInFooter.Items />
          <bdi className="code clip soft">
            {given.length > 0 && zipNameFor(plan.zipName, given)}
          </bdi>
        </span>
      }
    >
      {!sitting && (
        <div className="hand-in-ids">
          {[messages.firstId, messages.secondId].map((label, index) => (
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
          ))}
        </div>
      )}
      <div className="hand-in-contents">
        <div className="labelled">
          <h3 className="label-row">
            {messages.report}
            {!sitting && (
              <Segments
                label={messages.report}
                names={messages.sources}
                chosen={source}
                onChoose={(chosen) => change({ source: chosen })}
              />
            )}
          </h3>
          <ReportField path={plan.reportPath} hidden={brought} />
          {brought && (
            <Field
              code
              label={messages.reportFile}
              value={report}
              onText={(path) => change({ report: path })}
              onBrowse={browse('report')}
            />
          )}
        </div>
        <FileList plan={plan} onChangeBase={() => attempt(leave(props.onChangeBase))} />
      </div>
      {!sitting && (
        <Field
          code
          label={messages.folder}
          value={folder}
          onText={(path) => change({ folder: path })}
          onBrowse={browse('folder')}
        />
      )}
      {tried === answers && failure}
      {plan.warnings.map((warning) => (
        <Notice key={warning} severity="warning">
          {warning}
        </Notice>
      ))}
    </Dialog>
  );
}
