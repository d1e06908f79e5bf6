import type { ReactNode } from 'react';
import { SeverityIcon } from '../core/ui/index.ts';
import { useCursor } from './code-view.tsx';
import { languageOf } from './languages/language.ts';
import { messages } from './messages.ts';
import { activateTab, useEditor } from './store.ts';

export function EditorStatus(): ReactNode {
  const { tabs, active } = useEditor();
  const { lineNumber, column } = useCursor();
  const tab = tabs.find((each) => each.file === active);
  if (!tab) return null;
  const unsaved = tabs.filter((each) => each.problem);
  const [first] = unsaved;
  return (
    <>
      {first ? (
        <button className="status-item" onClick={() => activateTab(first.file, { focus: true })}>
          <SeverityIcon severity="warning" />
          {messages.notSaved(unsaved.length)}
        </button>
      ) : (
        <span className="status-item">
          {tabs.some((each) => each.dirty) ? messages.saving : messages.saved}
        </span>
      )}
      <span className="status-item cursor-status">{messages.position(lineNumber, column)}</span>
      <span className="status-item" title={messages.encodingHint}>
        {tab.encoding}
      </span>
      <span className="status-item" title={messages.lineEndsHint}>
        {tab.lineEnds}
      </span>
      <span className="status-item">{messages.languages[languageOf(tab.path)]}</span>
    </>
  );
}
