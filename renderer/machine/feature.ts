import { registerCommands } from '../core/commands.ts';
import { registerLifecycle } from '../core/lifecycle.ts';
import { addPanel } from '../core/panels.ts';
import { statusBarStart, titleBarCentre } from '../core/slots.tsx';
import { canPause, canReset, canStop, pauseOrResume, reset, stop } from './actions.ts';
import { BacktraceBadge, BacktracePanel } from './backtrace-panel.tsx';
import { messages } from './messages.ts';
import { MachineStatusItem, RunControls } from './run-controls.tsx';
import { startMachine, useMachine } from './store.ts';
import './machine.css';

registerLifecycle({
  start: startMachine,
  applyState: ({ machine }) => useMachine.setState(machine),
});
addPanel('bottom', 50, {
  id: 'backtrace',
  title: messages.backtrace,
  Content: BacktracePanel,
  Badge: BacktraceBadge,
});
registerCommands({
  stop: { run: stop, when: () => canStop(useMachine.getState()) },
  pause: { run: pauseOrResume, when: () => canPause(useMachine.getState()) },
  reset: { run: reset, when: () => canReset(useMachine.getState()) },
});
titleBarCentre.add(10, RunControls);
statusBarStart.add(10, MachineStatusItem);
