import { ChevronDown, ChevronRight } from 'lucide-react';
import { Fragment, type ReactNode, useState } from 'react';
import type { LockParty, LockRow } from '../../electron/protocol/processor.ts';
import { showErrors } from '../core/index.ts';
import { formatCount, formatFixed, formatHex, formatList, toggled } from '../core/ui/index.ts';
import { goTo } from '../debug/actions.ts';
import { nameOf } from './describe.ts';
import { messages } from './messages.ts';
import { CoverageNotes, useFollowed } from './use-followed.tsx';

const isBusy = ({ holder, waiters }: LockRow): boolean => holder !== null || waiters.length > 0;

const formatPercent = (percent: number): string =>
  percent < 0.1 ? `<${formatFixed(0.1, 1)}` : formatFixed(percent, 1);

function partyName({ hart, process }: LockParty): string {
  return messages.party(hart, process && nameOf(process));
}

function Counts({ lock }: { lock: LockRow }): ReactNode {
  const { kind, acquired, contended, lastContention: last } = lock;
  return (
    <>
      <td className="soft">{messages.lockKinds[kind]}</td>
      <td>{formatCount(acquired)}</td>
      <td>
        {last ? (
          <button
            className="link"
            title={messages.goToContention}
            onClick={() => showErrors(goTo(last.at, last.hart))}
          >
            {messages.contention(
              formatCount(contended),
              formatPercent((100 * contended) / acquired),
            )}
          </button>
        ) : (
          formatCount(contended)
        )}
      </td>
    </>
  );
}

/** `label` tells it from others of its name. */
function Lock({
  lock,
  label,
  className,
}: {
  lock: LockRow;
  label: string;
  className?: string;
}): ReactNode {
  const { holder, waiters } = lock;
  return (
    <tr className={className}>
      <th scope="row">
        <span className="code">{label}</span>
        {holder && <div className="lock-holder">{messages.heldBy(partyName(holder))}</div>}
        {waiters.length > 0 && (
          <div className="lock-waiters">{messages.waiting(formatList(waiters.map(partyName)))}</div>
        )}
      </th>
      <Counts lock={lock} />
    </tr>
  );
}

export function LocksView(): ReactNode {
  const reply = useFollowed('debug.locks', {});
  const [opened, setOpened] = useState<ReadonlySet<string>>(new Set());
  return (
    <>
      <CoverageNotes {...reply} />
      <div
        className="processor-table locks"
        tabIndex={0}
        role="group"
        aria-label={messages.views.locks}
        data-autofocus
      >
        <table aria-label={messages.views.locks}>
          <thead>
            <tr>
              {Object.values(messages.lockColumns).map((title) => (
                <th key={title} scope="col">
                  {title}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {reply.value?.groups.map(({ total, count, locks }) => {
              const key = `${total.kind} ${total.name}`;
              if (count === 1) return <Lock key={key} lock={total} label={total.name} />;
              const isOpen = opened.has(key);
              return (
                <Fragment key={key}>
                  <tr className="lock-group">
                    <th scope="row">
                      <button
                        aria-expanded={isOpen}
                        onClick={() => setOpened(toggled(opened, key))}
                      >
                        {isOpen ? <ChevronDown /> : <ChevronRight />}
                        <span className="code">{total.name}</span>{' '}
                        <span className="soft">({formatCount(count)})</span>
                      </button>
                    </th>
                    <Counts lock={total} />
                  </tr>
                  {(isOpen ? locks : locks.filter(isBusy)).map((lock) => (
                    <Lock
                      key={lock.address}
                      lock={lock}
                      label={lock.name === total.name ? formatHex(lock.address) : lock.name}
                      className="lock-member"
                    />
                  ))}
                </Fragment>
              );
            })}
          </tbody>
        </table>
      </div>
      <p className="processor-note soft">{messages.locksNote}</p>
    </>
  );
}
