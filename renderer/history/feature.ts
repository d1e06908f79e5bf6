import { registerCommands } from '../core/commands.ts';
import { focusPanel } from '../core/layout.ts';
import { registerPanel } from '../core/panels.ts';
import { ChangesBadge, ChangesPanel } from './changes-panel.tsx';
import { messages } from './messages.ts';
import './history.css';

registerPanel({
  id: 'changes',
  dock: 'memory',
  order: 40,
  title: messages.title,
  Content: ChangesPanel,
  Badge: ChangesBadge,
  fullHeight: true,
});
registerCommands({ focusChanges: { run: () => focusPanel('changes') } });
