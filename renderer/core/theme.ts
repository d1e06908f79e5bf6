import { create } from 'zustand';
import { updateSettings, useSettings } from './settings.ts';

export type Theme = 'light' | 'dark';

export const useTheme = create<{ theme: Theme }>(() => ({ theme: 'light' }));

export function startTheme(): void {
  const systemIsDark = matchMedia('(prefers-color-scheme: dark)');
  const apply = (): void => {
    const choice = useSettings.getState().theme;
    const theme = choice !== 'system' ? choice : systemIsDark.matches ? 'dark' : 'light';
    if (document.documentElement.dataset.theme === theme) return;
    // The attribute goes first, as subscribers read the tokens that it selects.
    document.documentElement.dataset.theme = theme;
    useTheme.setState({ theme });
  };
  systemIsDark.addEventListener('change', apply);
  useSettings.subscribe(apply);
  apply();
}

export function toggleTheme(): Promise<void> {
  return updateSettings({ theme: useTheme.getState().theme === 'dark' ? 'light' : 'dark' });
}

/** On a small screen, code is just small enough for 80 columns beside the heatmap. */
export function codeFontSize(): number {
  return innerWidth >= 1600 ? 14 : 12;
}

/** A design token's value, for the editor, terminal and canvas, which CSS does not reach. */
export function token(name: string): string {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
}
