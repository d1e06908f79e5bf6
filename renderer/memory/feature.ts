import {
  addPanel,
  focusPanel,
  hasWorkbench,
  registerCommands,
  registerLifecycle,
} from '../core/index.ts';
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
addPanel('memory', 10, {
  id: 'memory',
  title: messages.title,
  Content: MemoryPanel,
  Actions: MemoryActions,
});
addPanel('inspector', 10, { id: 'processes', title: messages.processes, Content: ProcessesPanel });
addPanel('inspector', 20, { id: 'frame', title: messages.frame, Content: FramePanel });
addPanel('inspector', 30, {
  id: 'copies',
  title: messages.copies,
  Content: CopiesPanel,
  Badge: CopiesBadge,
});
registerCommands({
  focusMemory: { run: () => focusPanel('memory'), when: hasWorkbench },
  enlargeMemory: { run: toggleEnlarged, when: hasWorkbench },
});
