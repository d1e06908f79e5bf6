import {
  addPanel,
  focusPanel,
  hasWorkbench,
  registerCommands,
  registerLifecycle,
  statusBarStart,
} from '../core/index.ts';
import { startCounters } from './counters.ts';
import { AuditStatusItem, FindingsBadge, FindingsPanel } from './findings-panel.tsx';
import { messages } from './messages.ts';
import { loadOutdated, startOutdated } from './outdated.ts';
import { loadAudit, startAudit } from './store.ts';
import './audit.css';

registerLifecycle({ start: startAudit, load: loadAudit });
registerLifecycle({ start: startCounters });
registerLifecycle({ start: startOutdated, load: loadOutdated });
addPanel('bottom', 30, {
  id: 'findings',
  title: messages.title,
  Content: FindingsPanel,
  Badge: FindingsBadge,
  large: true,
});
registerCommands({ focusFindings: { run: () => focusPanel('findings'), when: hasWorkbench } });
statusBarStart.add(30, AuditStatusItem);
