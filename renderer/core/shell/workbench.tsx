import { type ReactNode, useEffect, useLayoutEffect, useRef, useState } from 'react';
import { Group, Panel, Separator, useGroupRef } from 'react-resizable-panels';
import { useHasWorkspace } from '../lab-state.ts';
import { frontPanel, saveSizes, useLayout } from '../layout.ts';
import { messages } from '../messages.ts';
import type { DockId } from '../panels.ts';
import { editorColumn, statusBarEnd, statusBarStart } from '../slots.tsx';
import {
  type Activity,
  type Arrangement,
  centreRowsFor,
  columnsFor,
  MEMORY_COLUMNS,
  memoryRowsFor,
  MIN_WIDTHS,
  REPLAY_COLUMNS,
  sizesOf,
} from './arrangements.ts';
import { Dock } from './dock.tsx';

function layoutOf(arrangement: Arrangement): Arrangement['sizes'] {
  return sizesOf(arrangement, useLayout.getState().sizes[arrangement.key]);
}

/** It changes a moment late, when the panels know their new limits. */
function useWindowWidth(): number {
  const [width, setWidth] = useState(innerWidth);
  useEffect(() => {
    const follow = (): void => void setTimeout(() => setWidth(innerWidth));
    addEventListener('resize', follow);
    return () => removeEventListener('resize', follow);
  }, []);
  return width;
}

function Split(props: {
  arrangement: Arrangement;
  orientation: 'horizontal' | 'vertical';
  children: ReactNode;
}): ReactNode {
  const { arrangement, ...rest } = props;
  const group = useGroupRef();
  const [defaultLayout] = useState(() => layoutOf(arrangement));
  const wanted = JSON.stringify(arrangement);
  const shown = useRef(wanted);
  useLayoutEffect(() => {
    if (shown.current !== wanted) group.current?.setLayout(layoutOf(arrangement));
    shown.current = wanted;
  });
  return (
    <Group
      {...rest}
      groupRef={group}
      defaultLayout={defaultLayout}
      onLayoutChanged={(layout, { isUserInteraction }) => {
        if (isUserInteraction) saveSizes(arrangement.key, layout);
      }}
    />
  );
}

function useActivity(dock: DockId): Activity {
  const debugging = useLayout((layout) => layout.debugging);
  return { debugging, large: useLayout((layout) => frontPanel(layout, dock).large === true) };
}

function Divider({ of }: { of: DockId }): ReactNode {
  return <Separator className="divider" aria-label={messages.resize(messages.docks[of])} />;
}

function MemorySplit({ sideBySide }: { sideBySide: boolean }): ReactNode {
  const activity = useActivity('memory');
  return (
    <Split
      arrangement={sideBySide ? MEMORY_COLUMNS : memoryRowsFor(activity)}
      orientation={sideBySide ? 'horizontal' : 'vertical'}
    >
      <Panel id="memory" minSize={sideBySide ? MIN_WIDTHS.end : 260}>
        <Dock id="memory" />
      </Panel>
      <Divider of="inspector" />
      <Panel id="inspector" minSize={sideBySide ? 300 : 90}>
        <Dock id="inspector" />
      </Panel>
    </Split>
  );
}

function CentreSplit(): ReactNode {
  return (
    <Split arrangement={centreRowsFor(useActivity('bottom'))} orientation="vertical">
      <Panel id="editor" minSize={200}>
        <div className="editor-column">
          <editorColumn.Items />
        </div>
      </Panel>
      <Divider of="bottom" />
      <Panel id="bottom" minSize={90}>
        <Dock id="bottom" />
      </Panel>
    </Split>
  );
}

export function Workbench(): ReactNode {
  const enlarged = useLayout((layout) => layout.enlarged);
  const activity = useActivity('side');
  const width = useWindowWidth();
  // A recording can be open without a tree.
  const hasTree = useHasWorkspace();
  return (
    <>
      <main className={enlarged ? 'workbench enlarged' : 'workbench'}>
        <Split
          key={String(hasTree)}
          arrangement={hasTree ? columnsFor(activity, width) : REPLAY_COLUMNS}
          orientation="horizontal"
        >
          {hasTree && (
            <>
              <Panel id="side" minSize={MIN_WIDTHS.side} maxSize="50%">
                <Dock id="side" />
              </Panel>
              <Divider of="side" />
            </>
          )}
          <Panel id="centre" minSize={MIN_WIDTHS.centre}>
            <CentreSplit />
          </Panel>
          <Divider of="memory" />
          <Panel id="end" minSize={MIN_WIDTHS.end}>
            <div className="memory-column">
              <MemorySplit key={String(enlarged)} sideBySide={enlarged} />
            </div>
          </Panel>
        </Split>
      </main>
      <footer className="status-bar">
        <statusBarStart.Items />
        <span className="push" />
        <statusBarEnd.Items />
      </footer>
    </>
  );
}
