import { claimKeys, registerCommands } from '../core/commands.ts';
import { hasWorkbench } from '../core/lab-state.ts';
import { focusPanel } from '../core/layout.ts';
import { registerLifecycle } from '../core/lifecycle.ts';
import { addPanel } from '../core/panels.ts';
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
