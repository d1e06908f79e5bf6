import { create } from 'zustand';
import type { MachineStatus } from '../../electron/protocol/machine.ts';
import { Latest, onEvent, showPanel, useLayout } from '../core/index.ts';
import { showToast } from '../core/ui/index.ts';
import { messages } from './messages.ts';

export const useMachine = create<MachineStatus>(() => ({
  state: 'stopped',
  boot: null,
  crash: null,
}));

/** Replies about one boot are stale once the machine is replaced. */
export const latestBoot = new Latest();

/** Calls `listener` when another machine boots, or the current one is discarded. */
export function onBootChange(listener: () => void): void {
  useMachine.subscribe(({ boot }, before) => {
    if (boot?.id !== before.boot?.id) listener();
  });
}

export function startMachine(): void {
  onBootChange(() => latestBoot.cancel());
  onEvent('machine.status', (status) => {
    const crashedNow = status.crash !== null && useMachine.getState().crash === null;
    useMachine.setState(status);
    // Someone in the debugger may come back to the same crash many times.
    if (crashedNow && !useLayout.getState().debugging) showPanel('backtrace');
  });
  onEvent('machine.failed', ({ message }) => {
    showToast({ tone: 'error', message: messages.failed(message) });
  });
}
