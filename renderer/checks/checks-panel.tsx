import { EyeOff, History, Lightbulb, ListChecks, LoaderCircle } from 'lucide-react';
import { type ReactNode, useEffect } from 'react';
import type { CheckId, CheckInfo } from '../../electron/protocol/checks.ts';
import {
  CommandButton,
  focusPanel,
  showErrors,
  useChecksAllowed,
  useHasWorkspace,
} from '../core/index.ts';
import { Badge, Button, EmptyState, type Row, RowList } from '../core/ui/index.ts';
import { Causes } from './causes.tsx';
import { CheckDetail } from './check-detail.tsx';
import { messages } from './messages.ts';
import { Points, Score, StateIcon, stateOf } from './result-views.tsx';
import { cancelChecks, runChecks, useChecks } from './store.ts';
import { totalOf } from './total.ts';

function Summary(): ReactNode {
  const { checks, results, report, running, progress, outdated } = useChecks();
  const total = totalOf(checks, results, outdated);
  if (running) {
    const title = checks.find(({ id }) => id === progress?.id)?.title;
    return (
      <div className="checks-status">
        <strong className="clip">{title ? messages.checking(title) : messages.building}</strong>
        <progress aria-label={messages.progress} value={progress?.done} max={progress?.total} />
      </div>
    );
  }
  if (total.results.length === 0) {
    return (
      <div className="checks-status">
        <strong>{messages.notRun}</strong>
        <span className="soft">{messages.notRunHint}</span>
      </div>
    );
  }
  const count = (state: ReturnType<typeof stateOf>): number =>
    total.results.filter((each) => stateOf(each) === state).length;
  const isOneRun = report?.checks.length === checks.length;
  const note =
    total.outdated === total.results.length
      ? messages.outdated
      : total.outdated > 0
        ? messages.someOutdated(total.outdated)
        : total.notRun > 0
          ? messages.partial(total.results.length, checks.length)
          : isOneRun && messages.took(report.seconds);
  return (
    <>
      <Score {...total} isOutdated={total.outdated > 0} />
      <div className="checks-status">
        <strong>
          {messages.tally(count('pass'), count('fail'), count('skip'), count('inconclusive'))}
        </strong>
        <span className={total.outdated > 0 ? 'severity-warning' : 'soft'}>{note}</span>
      </div>
    </>
  );
}

function CheckGroup(props: {
  group: string;
  title: string;
  shown?: CheckId;
  isSelected: boolean;
}): ReactNode {
  const { checks, results, progress, outdated } = useChecks();
  const rows = checks
    .filter((check) => check.group === props.group)
    .map((check): CheckInfo & Row => ({ ...check, key: check.id, name: check.title }));
  const choose = (key: string): void => useChecks.setState({ selected: key });
  const holdsShown = rows.some(({ id }) => id === props.shown);
  return (
    <>
      <h3 className="table-head">
        {props.title}
        <span>
          <Points ids={rows.map(({ id }) => id)} />
        </span>
      </h3>
      <RowList
        role="listbox"
        label={props.title}
        main={holdsShown || undefined}
        rows={rows}
        selectedKey={props.isSelected ? props.shown : undefined}
        cursor={[holdsShown ? (props.shown ?? null) : null, choose]}
        onActivate={({ key }) => choose(key)}
        onKey={(event, row) => {
          // The arrows walk through all groups as one list.
          const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
          const next = step && checks[checks.findIndex(({ id }) => id === row?.id) + step];
          if (!next) return;
          event.preventDefault();
          choose(next.id);
        }}
      >
        {({ id, title, hidden }) => (
          <>
            <StateIcon
              state={stateOf(results[id]) ?? (progress?.id === id ? 'running' : 'waiting')}
            />
            <span className={outdated.includes(id) ? 'check-title soft' : 'check-title'}>
              {title}
            </span>
            {hidden && <EyeOff className="soft" role="img" aria-label={messages.hidden} />}
            {outdated.includes(id) && (
              <History className="severity-warning" role="img" aria-label={messages.isOutdated} />
            )}
            {Boolean(results[id]?.advice.length) && (
              <Lightbulb
                className="push severity-note"
                role="img"
                aria-label={messages.hasAdvice}
              />
            )}
          </>
        )}
      </RowList>
    </>
  );
}

export function ChecksPanel(): ReactNode {
  const { groups, checks, results, report, running, selected, withheld } = useChecks();
  const causes = report?.checks.length === checks.length ? (report.causes ?? []) : [];
  const showsCauses = selected === null && causes.length > 0;
  const shown =
    checks.find(({ id }) => id === selected) ??
    checks.find(({ id }) => results[id]?.status === 'fail') ??
    checks[0];
  useEffect(() => {
    if (document.activeElement?.closest('.check-groups')) focusPanel('checks');
  }, [shown?.group]);
  if (!useChecksAllowed()) return <EmptyState icon={ListChecks} title={messages.turnedOff} />;
  if (checks.length === 0) return <EmptyState icon={ListChecks} title={messages.noTree} />;
  return (
    <>
      <div className="checks-summary">
        <Summary />
        <div className="checks-buttons">
          {causes.length > 0 && !showsCauses && (
            <Button onClick={() => useChecks.setState({ selected: null })}>
              {messages.causes}
            </Button>
          )}
          <Button onClick={() => showErrors(running ? cancelChecks() : runChecks())}>
            {running ? messages.cancel : messages.runAll}
          </Button>
        </div>
      </div>
      <div className="list-and-detail checks">
        <div className="check-groups">
          {groups.map(({ id, title }) => (
            <CheckGroup
              key={id}
              group={id}
              title={title}
              shown={shown?.id}
              isSelected={!showsCauses}
            />
          ))}
          {withheld && <p className="soft withheld">{messages.withheld(withheld)}</p>}
        </div>
        {showsCauses ? (
          <Causes causes={causes} />
        ) : (
          shown && <CheckDetail key={shown.id} check={shown} />
        )}
      </div>
    </>
  );
}

export function ChecksBadge(): ReactNode {
  const { results, running, outdated } = useChecks();
  const failed = Object.values(results).filter(
    ({ id, status }) => status === 'fail' && !outdated.includes(id),
  ).length;
  if (running) return <LoaderCircle className="spinning" />;
  if (failed > 0) return <Badge tone="error">{failed}</Badge>;
  return outdated.length > 0 && <History className="soft" aria-hidden />;
}

export function CheckButton(): ReactNode {
  const hasTree = useHasWorkspace();
  if (!useChecksAllowed() || !hasTree) return null;
  return (
    <CommandButton command="check" icon={ListChecks} hint={messages.checkHint}>
      {messages.check}
    </CommandButton>
  );
}
