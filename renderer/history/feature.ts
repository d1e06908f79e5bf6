import { registerCommands } from '../core/commands.ts';
import { focusPanel } from '../core/layout.ts';
import { addPanel } from '../core/panels.ts';
import { ChangesBadge, ChangesPanel } from './changes-panel.tsx';
import { messages } from './messages.ts';
import './history.css';

addPanel('memory', 40, {
  id: 'changes',
  title: messages.title,
  Content: ChangesPanel,
  Badge: ChangesBadge,
  fullHeight: true,
});
registerCommands({ focusChanges: { run: () => focusPanel('changes') } });
