import { Files } from 'lucide-react';
import {
  addPanel,
  focusPanel,
  registerCommands,
  registerLifecycle,
  titleBarEnd,
} from '../core/index.ts';
import { FilesActions, FilesPanel } from './files-panel.tsx';
import { messages } from './messages.ts';
import { askToCreate } from './path-dialog.tsx';
import { QuickOpenButton, showQuickOpen } from './quick-open.tsx';
import { clearFiles, loadFiles, startFiles } from './store.ts';
import './files.css';

registerLifecycle({ start: startFiles, reset: clearFiles, load: loadFiles });
addPanel('side', 10, {
  id: 'files',
  title: messages.title,
  icon: Files,
  Content: FilesPanel,
  Actions: FilesActions,
});
registerCommands({
  newFile: { run: () => askToCreate('file') },
  quickOpen: { run: showQuickOpen },
  focusFiles: { run: () => focusPanel('files') },
});
titleBarEnd.add(30, QuickOpenButton);
