import { create } from 'zustand';
import { DEFAULT_SETTINGS, type Settings } from '../../electron/protocol/settings.ts';
import { request } from './connection.ts';

export const useSettings = create<Settings>(() => DEFAULT_SETTINGS);

/** Shows the change at once, and reverts it if the host cannot save it. */
export async function updateSettings(change: Partial<Settings>): Promise<void> {
  const before = useSettings.getState();
  useSettings.setState(change);
  try {
    await request('settings.update', change);
  } catch (error) {
    useSettings.setState(before);
    throw error;
  }
}
