import {
  addPanel,
  claimKeys,
  focusPanel,
  hasWorkbench,
  registerCommands,
  registerLifecycle,
} from '../core/index.ts';
import { ConsoleActions, ConsolePanel } from './console-panel.tsx';
import { isGuestControl } from './keys.ts';
import { messages } from './messages.ts';
import { loadConsole, startConsole, terminal } from './terminal.ts';
import './console.css';

registerLifecycle({ start: startConsole, applyState: loadConsole });
addPanel('bottom', 10, {
  id: 'console',
  title: messages.title,
  Content: ConsolePanel,
  Actions: ConsoleActions,
});
registerCommands({ focusConsole: { run: () => focusPanel('console'), when: hasWorkbench } });
claimKeys((event) => event.target === terminal.textarea && isGuestControl(event));
