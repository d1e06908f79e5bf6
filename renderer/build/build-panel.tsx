import { CircleCheck, Stethoscope, History } from 'lucide-react';
import type { ReactNode } from 'react';
import { type BuildReport, ToolchainChoice } from '../../electron/protocol/build.ts';
import {
  CommandIcon,
  focusPanel,
  showErrors,
  updateSettings,
  useInExam,
  useSettings,
} from '../core/index.ts';
import { SeverityIcon } from '../core/ui/index.ts';
import { listProblems, useProblems } from '../editor/problems.ts';
import { useMachine } from '../machine/store.ts';
import { ListingPicker } from './listing-picker.tsx';
import { MakeVariablesField, useMakeVariables } from './make-variables.tsx';
import { messages } from './messages.ts';
import { useBuild } from './store.ts';

function outcomeOf({ ok, toolchain, seconds }: BuildReport): string {
  const name = messages.toolchains[toolchain];
  return ok ? messages.built(name, seconds) : messages.failed(name);
}

export function BuildPanel(): ReactNode {
  const { report, log } = useBuild();
  const inExam = useInExam();
  const toolchain = useSettings((settings) => settings.toolchain);
  const building = useMachine((status) => status.state === 'building');
  return (
    <>
      <div className="toolchain-choice">
        <select
          className="field"
          aria-label={messages.toolchain}
          data-autofocus
          value={toolchain}
          onChange={(event) =>
            showErrors(updateSettings({ toolchain: ToolchainChoice.parse(event.target.value) }))
          }
        >
          {ToolchainChoice.options.map((choice) => (
            <option key={choice} value={choice}>
              {messages.toolchains[choice]}
            </option>
          ))}
        </select>
        <p className="soft">{messages.toolchainHints[toolchain]}</p>
        <ListingPicker />
        {!inExam && <CommandIcon command="doctor" icon={Stethoscope} />}
      </div>
      <div className="toolchain-choice make-variables">
        <MakeVariablesField />
      </div>
      <div className="build-outcome">
        {report && !building ? (
          <>
            {report.ok ? <CircleCheck className="success" /> : <SeverityIcon severity="error" />}
            <p>
              {outcomeOf(report)}. <span className="soft">{messages.why(report.reason)}</span>
            </p>
          </>
        ) : (
          <p className="soft">{building ? messages.progress : messages.notBuilt}</p>
        )}
      </div>
      <div
        className="build-log"
        dir="ltr"
        role="log"
        aria-live="off"
        aria-label={messages.log}
        tabIndex={0}
      >
        <pre className="code">{log.join('\n')}</pre>
      </div>
    </>
  );
}

export function BuildStatusItem(): ReactNode {
  const { report, progress } = useBuild();
  const { typed } = useMakeVariables();
  const building = useMachine((status) => status.state === 'building');
  const seemsFixed = !listProblems(useProblems()).some(({ severity }) => severity === 'error');
  if (building) {
    return (
      <button className="status-item build-status" onClick={() => focusPanel('build')}>
        <progress aria-label={messages.progress} value={progress?.fraction ?? undefined} />
        <span className="clip">{progress?.message ?? messages.starting}</span>
      </button>
    );
  }
  if (!report) return null;
  const errors = report.diagnostics.filter((each) => each.severity === 'error').length;
  const isOutdated = errors > 0 && seemsFixed;
  return (
    <button
      className="status-item build-status"
      title={report.reason}
      onClick={() => focusPanel(report.ok ? 'build' : 'problems')}
    >
      {!report.ok && (isOutdated ? <History /> : <SeverityIcon severity="error" />)}
      <span className="clip">
        {report.ok
          ? outcomeOf(report)
          : isOutdated
            ? messages.notRebuilt
            : messages.failedBriefly(errors)}
      </span>
      {typed.trim() && (
        <span className="clip" dir="ltr" title={messages.variables}>
          {typed}
        </span>
      )}
    </button>
  );
}
