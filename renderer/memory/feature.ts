import { registerCommands } from '../core/commands.ts';
import { hasWorkbench } from '../core/lab-state.ts';
import { focusPanel } from '../core/layout.ts';
import { registerLifecycle } from '../core/lifecycle.ts';
import { registerPanel } from '../core/panels.ts';
import { CopiesBadge, CopiesPanel } from './copies-panel.tsx';
import { FramePanel } from './frame-panel.tsx';
import { MemoryActions, MemoryPanel } from './memory-panel.tsx';
import { messages } from './messages.ts';
import { toggleEnlarged } from './navigation.ts';
import { ProcessesPanel } from './processes-panel.tsx';
import { startMemory, watchMemory } from './store.ts';
import './inspector.css';
import './memory.css';

registerLifecycle({ start: startMemory, applyState: watchMemory });
registerPanel({
  id: 'memory',
  dock: 'memory',
  order: 10,
  title: messages.title,
  Content: MemoryPanel,
  Actions: MemoryActions,
});
registerPanel({
  id: 'processes',
  dock: 'inspector',
  order: 10,
  title: messages.processes,
  Content: ProcessesPanel,
});
registerPanel({
  id: 'frame',
  dock: 'inspector',
  order: 20,
  title: messages.frame,
  Content: FramePanel,
});
registerPanel({
  id: 'copies',
  dock: 'inspector',
  order: 30,
  title: messages.copies,
  Content: CopiesPanel,
  Badge: CopiesBadge,
});
registerCommands({
  focusMemory: { run: () => focusPanel('memory'), when: hasWorkbench },
  enlargeMemory: { run: toggleEnlarged, when: hasWorkbench },
});
