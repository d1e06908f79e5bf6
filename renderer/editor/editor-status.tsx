import type { ReactNode } from 'react';
import { SeverityIcon } from '../ui/controls.tsx';
import { useCursor } from './code-view.tsx';
import { languageOf } from './languages/language.ts';
import { activateTab, useEditor } from './store.ts';
import { strings } from './strings.ts';

/** The editor's part of the status bar. */
export function EditorStatus(): ReactNode {
  const { tabs, active } = useEditor();
  const { lineNumber, column } = useCursor();
  const tab = tabs.find((each) => each.file === active);
  if (!tab) return null;
  const troubled = tabs.filter((each) => each.trouble);
  const [first] = troubled;
  return (
    <>
      {first ? (
        <button className="status-item" onClick={() => activateTab(first.file, { focus: true })}>
          <SeverityIcon severity="warning" />
          {strings.notSaved(troubled.length)}
        </button>
      ) : (
        <span className="status-item">
          {tabs.some((each) => each.dirty) ? strings.saving : strings.saved}
        </span>
      )}
      <span className="status-item cursor-status">{strings.position(lineNumber, column)}</span>
      <span className="status-item" title={strings.encodingHint}>
        {tab.encoding}
      </span>
      <span className="status-item" title={strings.lineEndsHint}>
        {tab.lineEnds}
      </span>
      <span className="status-item">{strings.languages[languageOf(tab.path)]}</span>
    </>
  );
}
