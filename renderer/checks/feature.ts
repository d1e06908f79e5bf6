import {
  addPanel,
  focusPanel,
  registerCommands,
  registerLifecycle,
  titleBarCentre,
} from '../core/index.ts';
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
  large: true,
});
registerCommands({
  check: { run: runChecks },
  focusChecks: { run: () => focusPanel('checks') },
});
titleBarCentre.add(20, CheckButton);
