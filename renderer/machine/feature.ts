import {
  addPanel,
  registerCommands,
  registerLifecycle,
  request,
  statusBarStart,
  titleBarCentre,
} from '../core/index.ts';
import { canPause, canReset, canStop, pauseOrResume, reset } from './actions.ts';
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
  stop: { run: () => request('machine.stop', {}), when: () => canStop(useMachine.getState()) },
  pause: { run: pauseOrResume, when: () => canPause(useMachine.getState()) },
  reset: { run: reset, when: () => canReset(useMachine.getState()) },
});
titleBarCentre.add(10, RunControls);
statusBarStart.add(10, MachineStatusItem);
