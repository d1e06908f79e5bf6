import { registerCommands } from '../core/commands.ts';
import { hasWorkbench } from '../core/lab-state.ts';
import { focusPanel } from '../core/layout.ts';
import { registerLifecycle } from '../core/lifecycle.ts';
import { addPanel } from '../core/panels.ts';
import { statusBarStart } from '../core/slots.tsx';
import { startCounters } from './counters.ts';
import { AuditStatusItem, FindingsBadge, FindingsPanel } from './findings-panel.tsx';
import { messages } from './messages.ts';
import { loadAudit, startAudit } from './store.ts';
import './audit.css';

registerLifecycle({ start: startAudit, load: loadAudit });
registerLifecycle({ start: startCounters });
addPanel('bottom', 30, {
  id: 'findings',
  title: messages.title,
  Content: FindingsPanel,
  Badge: FindingsBadge,
});
registerCommands({ focusFindings: { run: () => focusPanel('findings'), when: hasWorkbench } });
statusBarStart.add(30, AuditStatusItem);
