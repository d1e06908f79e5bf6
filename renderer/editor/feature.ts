import {
  connectionNotice,
  editorColumn,
  hasWorkbench,
  registerCommands,
  registerLifecycle,
  statusBarEnd,
} from '../core/index.ts';
import { attachAutoIndent } from './auto-indent.ts';
import { EditorPanel } from './editor-panel.tsx';
import { EditorStatus } from './editor-status.tsx';
import { editorExtensions } from './extensions.ts';
import {
  clearEditor,
  closeActiveTab,
  cycleTabs,
  focusEditor,
  loadEditor,
  saveAll,
  saveOrConfirm,
  startEditor,
} from './store.ts';
import { UnsavedTexts } from './unsaved-texts.tsx';
import './editor.css';
import './diff-view.css';

registerLifecycle({
  start: startEditor,
  reset: clearEditor,
  load: loadEditor,
  beforeLeave: saveOrConfirm,
});
registerCommands({
  save: { run: saveAll },
  closeTab: { run: closeActiveTab, when: hasWorkbench },
  nextTab: { run: () => cycleTabs(1), when: hasWorkbench },
  previousTab: { run: () => cycleTabs(-1), when: hasWorkbench },
  focusEditor: { run: focusEditor, when: hasWorkbench },
});
editorColumn.add(10, EditorPanel);
editorExtensions.add(attachAutoIndent);
statusBarEnd.add(10, EditorStatus);
connectionNotice.add(10, UnsavedTexts);
