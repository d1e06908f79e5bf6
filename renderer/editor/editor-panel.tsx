import { FileCode } from 'lucide-react';
import type { ReactNode } from 'react';
import { CommandButton } from '../core/index.ts';
import { EmptyState } from '../core/ui/index.ts';
import { CodeView } from './code-view.tsx';
import { FileTabs } from './file-tabs.tsx';
import { messages } from './messages.ts';
import { useEditor } from './store.ts';
import { SyncNotice } from './sync-notice.tsx';

export function EditorPanel(): ReactNode {
  const tab = useEditor((state) => state.tabs.find((each) => each.file === state.active));
  return (
    <section className="card" aria-label={messages.region}>
      <FileTabs />
      {tab && <SyncNotice tab={tab} />}
      <div
        className="editor-body"
        id="editor-body"
        role={tab && 'tabpanel'}
        aria-labelledby={tab && `file-tab-${tab.file.id}`}
      >
        {!tab && (
          <EmptyState icon={FileCode} title={messages.emptyTitle} hint={messages.emptyHint}>
            <CommandButton command="quickOpen">{messages.goToFile}</CommandButton>
          </EmptyState>
        )}
        <CodeView />
      </div>
    </section>
  );
}
