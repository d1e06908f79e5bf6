import { registerCommands } from '../core/commands.ts';
import { hasWorkbench } from '../core/lab-state.ts';
import { registerLifecycle } from '../core/lifecycle.ts';
import { registerPanel } from '../core/panels.ts';
import { debugBarFooter } from '../debug/debug-bar.tsx';
import { frameActions } from '../memory/frame-panel.tsx';
import { EventsPanel } from './events-panel.tsx';
import { messages } from './messages.ts';
import { startTimeline } from './store.ts';
import { ShowStoryButton, StoryPanel } from './story-panel.tsx';
import { focusTimeline, TimelineView } from './timeline-view.tsx';
import './timeline.css';

registerLifecycle({ start: startTimeline });
registerPanel({
  id: 'events',
  dock: 'inspector',
  order: 40,
  title: messages.events,
  Content: EventsPanel,
  debugOnly: true,
});
registerPanel({
  id: 'story',
  dock: 'inspector',
  order: 50,
  title: messages.story,
  Content: StoryPanel,
  debugOnly: true,
});
registerCommands({ focusTimeline: { run: focusTimeline, when: hasWorkbench } });
debugBarFooter.add(10, TimelineView);
frameActions.add(10, ShowStoryButton);
