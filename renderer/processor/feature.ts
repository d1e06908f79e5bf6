import {
  addPanel,
  focusPanel,
  hasWorkbench,
  registerCommands,
  registerLifecycle,
} from '../core/index.ts';
import { hasHistory } from '../debug/actions.ts';
import { messages } from './messages.ts';
import { exportTrace, ProcessorActions, ProcessorPanel } from './processor-panel.tsx';
import { startProcessor } from './store.ts';
import './processor.css';

registerLifecycle({ start: startProcessor });
addPanel('memory', 15, {
  id: 'processor',
  title: messages.title,
  Content: ProcessorPanel,
  Actions: ProcessorActions,
  large: true,
});
registerCommands({
  focusProcessor: { run: () => focusPanel('processor'), when: hasWorkbench },
  exportTrace: { run: exportTrace, when: hasHistory },
});
