import type { MachineStatus } from '../../electron/protocol/machine.ts';
import { focusPanel, request } from '../core/index.ts';
import { useMachine } from './store.ts';

export const canPause = ({ state }: MachineStatus): boolean =>
  state === 'running' || state === 'paused';
export const canStop = (status: MachineStatus): boolean =>
  canPause(status) || status.state === 'building';
export const canReset = ({ state, boot }: MachineStatus): boolean =>
  boot !== null && state !== 'building';

export async function pauseOrResume(): Promise<void> {
  await request(useMachine.getState().state === 'paused' ? 'machine.resume' : 'machine.pause', {});
}

export async function reset(): Promise<void> {
  focusPanel('console');
  await request('machine.reset', {});
}
