import { registerCommands } from '../core/commands.ts';
import { focusPanel } from '../core/layout.ts';
import { registerLifecycle } from '../core/lifecycle.ts';
import { addPanel } from '../core/panels.ts';
import { titleBarEnd } from '../core/slots.tsx';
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
  Content: FilesPanel,
  Actions: FilesActions,
});
registerCommands({
  newFile: { run: () => askToCreate('file') },
  quickOpen: { run: showQuickOpen },
  focusFiles: { run: () => focusPanel('files') },
});
titleBarEnd.add(30, QuickOpenButton);
