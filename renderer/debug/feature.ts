import {
  addPanel,
  always,
  editorColumn,
  focusPanel,
  hasWorkbench,
  registerCommands,
  registerLifecycle,
  request,
  titleBarCentre,
  titleBarEnd,
  titleBarStart,
} from '../core/index.ts';
import { run } from '../build/run.ts';
import { editorExtensions } from '../editor/extensions.ts';
import { frameActions } from '../memory/frame-panel.tsx';
import {
  canStep,
  continueRun,
  isPaused,
  goToPresent,
  hasHistory,
  step,
  toggleByInstruction,
  toggleDebugger,
} from './actions.ts';
import { loadBreakpoints, startBreakpoints } from './breakpoints.ts';
import { DebugBar, DebugButton, OriginLabel, PastButton } from './debug-bar.tsx';
import { DebugPanel } from './debug-panel.tsx';
import { FrameWritesMenu } from './frame-writes.tsx';
import { attachGutter, editBreakpoint, toggleBreakpoint } from './gutter.ts';
import { startHover } from './hover.ts';
import { messages } from './messages.ts';
import { openRecording, saveRecording } from './recordings.ts';
import { isPast, loadDebug, startDebug, useDebug } from './store.ts';
import { loadExpressions } from './variables-view.tsx';
import './debug.css';
import './editor-marks.css';
import './debug-panel.css';

// On a new boot, the debugger must forget the old build's text before breakpoints are mapped to it.
registerLifecycle({ start: startDebug, load: loadDebug });
registerLifecycle({ start: startBreakpoints, load: loadBreakpoints });
registerLifecycle({ start: startHover, load: loadExpressions });
addPanel('inspector', 60, {
  id: 'debug',
  title: messages.title,
  Content: DebugPanel,
  debugOnly: true,
});
registerCommands({
  focusDebug: { run: () => focusPanel('debug'), when: hasWorkbench },
  continue: { run: continueRun, when: isPaused },
  restart: { run },
  toggleDebugger: { run: toggleDebugger, when: hasWorkbench },
  toggleBreakpoint: { run: toggleBreakpoint, when: hasWorkbench },
  editBreakpoint: { run: editBreakpoint, when: hasWorkbench },
  stepOver: { run: () => step('over', false), when: canStep },
  stepInto: { run: () => step('into', false), when: canStep },
  stepOut: { run: () => step('out', false), when: canStep },
  stepBack: { run: () => step('over', true), when: canStep },
  stepBackInto: { run: () => step('into', true), when: canStep },
  stepBackOut: { run: () => step('out', true), when: canStep },
  continueBackwards: { run: () => request('debug.continueBackwards', {}), when: hasHistory },
  byInstruction: { run: toggleByInstruction, when: hasWorkbench },
  goToPresent: { run: goToPresent, when: () => isPast(useDebug.getState()) },
  saveRecording: { run: saveRecording, when: hasHistory },
  openRecording: { run: openRecording, when: always },
});
titleBarStart.add(30, OriginLabel);
titleBarCentre.add(30, DebugButton);
titleBarEnd.add(10, PastButton);
editorColumn.add(20, DebugBar);
editorExtensions.add(attachGutter);
frameActions.add(20, FrameWritesMenu);
