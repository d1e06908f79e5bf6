import { addPanel, hasWorkbench, registerCommands, registerLifecycle } from '../core/index.ts';
import { debugBarFooter } from '../debug/debug-bar.tsx';
import { frameActions } from '../memory/frame-panel.tsx';
import { EventsPanel } from './events-panel.tsx';
import { FrameHistoryButton, FrameHistoryPanel } from './frame-history-panel.tsx';
import { messages } from './messages.ts';
import { startTimeline } from './store.ts';
import { focusTimeline, TimelineView } from './timeline-view.tsx';
import './timeline.css';

registerLifecycle({ start: startTimeline });
addPanel('inspector', 40, {
  id: 'events',
  title: messages.events,
  Content: EventsPanel,
  debugOnly: true,
});
addPanel('inspector', 50, {
  id: 'story',
  title: messages.history,
  Content: FrameHistoryPanel,
  debugOnly: true,
});
registerCommands({ focusTimeline: { run: focusTimeline, when: hasWorkbench } });
debugBarFooter.add(10, TimelineView);
frameActions.add(10, FrameHistoryButton);
