import { messageOf } from '../../electron/protocol/errors.ts';
import { registerCommands } from '../core/commands.ts';
import { focusPanel } from '../core/layout.ts';
import { registerLifecycle } from '../core/lifecycle.ts';
import { registerPanel } from '../core/panels.ts';
import { titleBarCentre } from '../core/slots.tsx';
import { showToast } from '../core/ui/toasts.tsx';
import { CheckButton, ChecksBadge, ChecksPanel } from './checks-panel.tsx';
import { messages } from './messages.ts';
import { loadChecks, runChecks, startChecks } from './store.ts';
import './checks.css';

registerLifecycle({
  start: startChecks,
  // The checks need the course, but a tree with a broken course must still open, so it can be fixed.
  load: (state, isLatest) =>
    loadChecks(state).catch((error: unknown) => {
      if (isLatest()) showToast({ tone: 'error', message: messageOf(error) });
    }),
});
registerPanel({
  id: 'checks',
  dock: 'memory',
  order: 20,
  title: messages.title,
  Content: ChecksPanel,
  Badge: ChecksBadge,
});
registerCommands({
  check: { run: runChecks },
  focusChecks: { run: () => focusPanel('checks') },
});
titleBarCentre.add(20, CheckButton);
