import { registerCommands } from '../core/commands.ts';
import { focusPanel } from '../core/layout.ts';
import { registerLifecycle } from '../core/lifecycle.ts';
import { addPanel } from '../core/panels.ts';
import { titleBarCentre } from '../core/slots.tsx';
import { CheckButton, ChecksBadge, ChecksPanel } from './checks-panel.tsx';
import { messages } from './messages.ts';
import { loadChecks, runChecks, startChecks } from './store.ts';
import './checks.css';

registerLifecycle({ start: startChecks, load: loadChecks });
addPanel('memory', 20, {
  id: 'checks',
  title: messages.title,
  Content: ChecksPanel,
  Badge: ChecksBadge,
});
registerCommands({
  check: { run: runChecks },
  focusChecks: { run: () => focusPanel('checks') },
});
titleBarCentre.add(20, CheckButton);
