import { type ReactNode, useState } from 'react';
import { Group, Panel, Separator } from 'react-resizable-panels';
import { useHasWorkspace } from '../lab-state.ts';
import { isInspectorCovered, saveSizes, useLayout } from '../layout.ts';
import { messages } from '../messages.ts';
import type { DockId } from '../panels.ts';
import { editorColumn, statusBarEnd, statusBarStart } from '../slots.tsx';
import { Dock } from './dock.tsx';

function Split(props: {
  id: string;
  orientation: 'horizontal' | 'vertical';
  disabled?: boolean;
  children: ReactNode;
}): ReactNode {
  const [defaultLayout] = useState(() => useLayout.getState().sizes[props.id]);
  return (
    <Group
      {...props}
      defaultLayout={defaultLayout}
      onLayoutChanged={(layout, { isUserInteraction }) => {
        if (isUserInteraction) saveSizes(props.id, layout);
      }}
    />
  );
}

function Divider({ of }: { of: DockId }): ReactNode {
  return <Separator className="divider" aria-label={messages.resize(messages.docks[of])} />;
}

function MemorySplit({ sideBySide }: { sideBySide: boolean }): ReactNode {
  const reading = useLayout(isInspectorCovered);
  return (
    <Split
      disabled={reading}
      id={sideBySide ? 'memory-columns' : 'memory-rows'}
      orientation={sideBySide ? 'horizontal' : 'vertical'}
    >
      <Panel id="memory" minSize={sideBySide ? 420 : 260}>
        <Dock id="memory" />
      </Panel>
      <Divider of="inspector" />
      <Panel
        id="inspector"
        defaultSize={sideBySide ? '38%' : '36%'}
        minSize={sideBySide ? 300 : 90}
      >
        <Dock id="inspector" />
      </Panel>
    </Split>
  );
}

export function Workbench(): ReactNode {
  const enlarged = useLayout((layout) => layout.enlarged);
  const debugging = useLayout((layout) => layout.debugging);
  const reading = useLayout(isInspectorCovered);
  // A recording can be open without a tree.
  const hasTree = useHasWorkspace();
  return (
    <>
      <main className={enlarged ? 'workbench enlarged' : 'workbench'}>
        <Split
          key={String(hasTree)}
          id={hasTree ? 'columns' : 'replay-columns'}
          orientation="horizontal"
        >
          {hasTree && (
            <>
              <Panel id="side" defaultSize="11.8%" minSize={156} maxSize="40%">
                <Dock id="side" />
              </Panel>
              <Divider of="side" />
            </>
          )}
          <Panel id="centre" minSize={280}>
            <Split id="centre-rows" orientation="vertical">
              <Panel id="editor" minSize={debugging ? 240 : 120}>
                <div className="editor-column">
                  <editorColumn.Items />
                </div>
              </Panel>
              <Divider of="bottom" />
              <Panel id="bottom" defaultSize="36%" minSize={90}>
                <Dock id="bottom" />
              </Panel>
            </Split>
          </Panel>
          <Divider of="memory" />
          {/* At 1366 pixels this gives a row of 256 frames two pixels each. */}
          <Panel id="end" defaultSize="43.2%" minSize={420}>
            <div className={reading ? 'memory-column reading' : 'memory-column'}>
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
