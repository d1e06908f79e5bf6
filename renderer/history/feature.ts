import { addPanel, focusPanel, registerCommands } from '../core/index.ts';
import { ChangesBadge, ChangesPanel } from './changes-panel.tsx';
import { messages } from './messages.ts';
import './history.css';

addPanel('memory', 40, {
  id: 'changes',
  title: messages.title,
  Content: ChangesPanel,
  Badge: ChangesBadge,
  large: true,
});
registerCommands({ focusChanges: { run: () => focusPanel('changes') } });
