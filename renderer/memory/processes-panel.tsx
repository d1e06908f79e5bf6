import { ListTree, X } from 'lucide-react';
import { type ReactNode, useMemo, useState } from 'react';
import type { ProcessDetail } from '../../electron/protocol/memory.ts';
import { Button, EmptyState, formatHex, Prose, RowList, toggled } from '../core/ui/index.ts';
import { FrameLink } from './copies-panel.tsx';
import { Flags, RoleSwatch } from './frame-labels.tsx';
import { messages } from './messages.ts';
import { showFrame } from './navigation.ts';
import { type PageTableRow, pageTableRows } from './page-table-rows.ts';
import { selectProcess, useMemory, useSelection } from './store.ts';

function RowContent({ row }: { row: PageTableRow }): ReactNode {
  if (!row.run) {
    const { level, index, frame, virtualAddress } = row.table;
    return (
      <>
        <span className="code table-name">
          L{level} {index === null ? messages.root : `[${index}]`}
        </span>
        <span className="soft clip" title={formatHex(virtualAddress)}>
          {row.pages > 0 && <Prose>{messages.pages(row.pages)}</Prose>}
        </span>
        <span className="push" />
        <RoleSwatch role="pageTable" />
        <FrameLink frame={frame} title={messages.showTableFrame} />
      </>
    );
  }
  const { virtualAddress, pages, flags, role, frame } = row.run;
  return (
    <>
      <span className="code">{formatHex(virtualAddress)}</span>
      {pages > 1 && (
        <span className="soft" title={messages.pages(pages)}>
          {messages.times(pages)}
        </span>
      )}
      <span className="push" />
      <Flags flags={flags} />
      <span role="img" aria-label={messages.roles[role]} title={messages.roles[role]}>
        <RoleSwatch role={role} />
      </span>
      {frame === null ? (
        <Prose className="soft">{messages.notInRam}</Prose>
      ) : (
        <FrameLink frame={frame} />
      )}
    </>
  );
}

function PageTable({ detail: { process, tables } }: { detail: ProcessDetail }): ReactNode {
  const [flipped, setFlipped] = useState<ReadonlySet<string>>(new Set());
  const rows = useMemo(() => pageTableRows(tables, flipped), [tables, flipped]);
  return (
    <RowList
      role="tree"
      label={messages.pageTableOf(messages.processName(process.name, process.pid))}
      className="page-table"
      dir="ltr"
      rows={rows}
      onToggle={(row) => setFlipped(toggled(flipped, row.key))}
      onActivate={(row) => {
        const { frame } = row.run ?? row.table;
        if (frame !== null) showFrame(frame);
      }}
    >
      {(row) => <RowContent row={row} />}
    </RowList>
  );
}

function SelectedProcess(): ReactNode {
  const pid = useSelection((state) => state.pid);
  const detail = useSelection((state) => state.processDetail);
  const alive = useMemory((state) => state.processes.some((each) => each.pid === pid));
  if (detail) return <PageTable key={detail.process.pid} detail={detail} />;
  if (pid !== null && !alive)
    return <EmptyState title={messages.processEnded(pid)} hint={messages.processEndedHint} />;
  return <EmptyState title={messages.pickProcess} hint={messages.pickProcessHint} />;
}

export function ProcessesPanel(): ReactNode {
  const processes = useMemory((state) => state.processes);
  const selected = useSelection((state) => state.pid);
  if (processes.length === 0) {
    return (
      <EmptyState icon={ListTree} title={messages.noProcesses} hint={messages.noProcessesHint} />
    );
  }
  return (
    <div className="processes">
      <RowList
        role="listbox"
        label={messages.processes}
        className="process-list"
        main
        rows={processes.map((process) => ({ ...process, key: String(process.pid) }))}
        selectedKey={String(selected)}
        onActivate={({ pid }) => selectProcess(pid === selected ? null : pid)}
        onKey={(event) => event.key === 'Escape' && selectProcess(null)}
      >
        {({ pid, name, state, frames, sharedFrames }) => (
          <>
            <bdi className="process-name" title={messages.processFrames(frames, sharedFrames)}>
              {messages.processName(name, pid)}
            </bdi>
            <span className="process-state">{messages.processState(state)}</span>
            <span className="process-frames clip">
              {messages.processFrames(frames, sharedFrames)}
            </span>
          </>
        )}
      </RowList>
      <SelectedProcess />
    </div>
  );
}

/** Says that the map is dimmed for one process, whichever tab is in front, and undoes it. */
export function ProcessFilter(): ReactNode {
  const process = useSelection((state) => state.processDetail?.process);
  if (!process) return null;
  return (
    <Button
      className="button process-filter"
      title={messages.showEveryProcess}
      onClick={() => selectProcess(null)}
    >
      <bdi className="clip">{messages.processName(process.name, process.pid)}</bdi>
      <X />
    </Button>
  );
}
