import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import { COMMANDS } from '../../electron/protocol/commands.ts';
import { ltr } from '../../electron/protocol/language.ts';
import { folderOf, nameOf, showErrors } from '../core/index.ts';
import { ContextMenu, type MenuEntry, SeverityIcon, TabStrip } from '../core/ui/index.ts';
import { messages } from './messages.ts';
import { activateTab, closeTab, openFiles, type Tab, useEditor } from './store.ts';

async function closeOthers(tab: Tab): Promise<void> {
  for (const file of openFiles()) if (file !== tab.file) await closeTab(file);
}

function FileTab(props: { tab: Tab; active: boolean; ambiguous: boolean }): ReactNode {
  const { tab, active } = props;
  const close = (): void => showErrors(closeTab(tab.file));
  const entries = (): MenuEntry[] => [
    { label: messages.close, keys: COMMANDS.closeTab.keys, run: close },
    { label: messages.closeOthers, run: () => showErrors(closeOthers(tab)) },
  ];

  return (
    <ContextMenu entries={entries}>
      <div
        id={`file-tab-${tab.file.id}`}
        className={tab.dirty ? 'tab file-tab dirty' : 'tab file-tab'}
        role="tab"
        title={tab.path}
        aria-selected={active}
        aria-controls="editor-body"
        tabIndex={active ? 0 : -1}
        // A keyboard click has `detail` 0, and leaves the focus on the tabs.
        onClick={(event) => activateTab(tab.file, { focus: event.detail > 0 })}
        onAuxClick={(event) => event.button === 1 && close()}
        onKeyDown={(event) => {
          if (event.key === 'Delete') close();
          if (event.key !== 'Enter') return;
          event.preventDefault();
          activateTab(tab.file, { focus: true });
        }}
      >
        {tab.problem && <SeverityIcon severity="warning" label={messages.needsAttention} />}
        <bdi dir="ltr">{nameOf(tab.path)}</bdi>
        {tab.file.asBuilt && (
          <span className="tab-folder" title={messages.asBuiltHint}>
            {messages.asBuilt}
          </span>
        )}
        {props.ambiguous && <bdi className="tab-folder">{folderOf(tab.path)}</bdi>}
        <span
          className="tab-close"
          title={messages.closeTab(nameOf(tab.path))}
          aria-hidden
          onClick={(event) => {
            event.stopPropagation();
            close();
          }}
        >
          <X />
        </span>
      </div>
    </ContextMenu>
  );
}

export function FileTabs(): ReactNode {
  const { tabs, active } = useEditor();
  const entries = (): MenuEntry[] =>
    tabs.map(({ file, path }) => ({
      label: file.asBuilt ? `${ltr(path)} (${messages.asBuilt})` : ltr(path),
      checked: file === active,
      run: () => activateTab(file, { focus: true }),
    }));
  return (
    <header className="card-header">
      <TabStrip label={messages.tabs} entries={entries} selected={active}>
        {tabs.map((tab) => (
          <FileTab
            key={tab.file.id}
            tab={tab}
            active={tab.file === active}
            ambiguous={tabs.some(
              (each) => each.path !== tab.path && nameOf(each.path) === nameOf(tab.path),
            )}
          />
        ))}
      </TabStrip>
    </header>
  );
}
