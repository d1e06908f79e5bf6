/** Where each panel lives, which is in front, and how the room is divided. */
import { flushSync } from 'react-dom';
import { create } from 'zustand';
import { z } from '../../electron/protocol/schema.ts';
import { remembered } from '../lab/remembered.ts';

/** To add a panel, name it here and describe it in `panels.ts`. */
export const DOCKS = {
  side: ['files', 'search'],
  bottom: ['console', 'problems', 'findings', 'build', 'backtrace'],
  memory: ['memory', 'checks', 'handout', 'changes'],
  inspector: ['processes', 'frame', 'copies', 'events', 'story', 'debug'],
} as const;

export type DockId = keyof typeof DOCKS;
export type PanelId = (typeof DOCKS)[DockId][number];

/** These have a tab only while the debugger is open. */
const DEBUGGER_PANELS: PanelId[] = ['events', 'story', 'debug'];

/** These cover the inspector while they are in front. */
const READING_PANELS: PanelId[] = ['handout', 'changes'];

const Layout = z.object({
  /** For each group of resizable panels, the percentage that each takes. */
  sizes: z.record(z.string(), z.record(z.string(), z.number())),
  front: z.record(z.string(), z.string()),
});
type Layout = z.infer<typeof Layout>;

type LayoutState = Layout & { enlarged: boolean; debugging: boolean };

export const useLayout = create<LayoutState>(() => ({
  sizes: {},
  front: {},
  enlarged: false,
  debugging: false,
}));

const storedLayout = remembered({ scope: 'app', key: 'layout' }, 1, Layout);

export async function loadLayout(): Promise<void> {
  useLayout.setState((await storedLayout.load()) ?? {});
  useLayout.subscribe(({ sizes, front }) => storedLayout.save({ sizes, front }));
}

export function panelsIn(dock: DockId, debugging: boolean): PanelId[] {
  return DOCKS[dock].filter((panel) => debugging || !DEBUGGER_PANELS.includes(panel));
}

export function frontPanel(layout: LayoutState, dock: DockId): PanelId {
  const panels = panelsIn(dock, layout.debugging);
  return panels.find((panel) => panel === layout.front[dock]) ?? DOCKS[dock][0];
}

export function isReading(layout: LayoutState): boolean {
  return READING_PANELS.includes(frontPanel(layout, 'memory'));
}

export function isInFront(panel: PanelId, layout = useLayout.getState()): boolean {
  const dock = dockOf(panel);
  return frontPanel(layout, dock) === panel && !(dock === 'inspector' && isReading(layout));
}

/** For a panel that should cost the machine nothing while it is covered. */
export function useInFront(panel: PanelId): boolean {
  return useLayout((layout) => isInFront(panel, layout));
}

export function setDebugging(debugging: boolean): void {
  if (useLayout.getState().debugging !== debugging)
    flushSync(() => useLayout.setState({ debugging }));
}

function dockOf(panel: PanelId): DockId {
  const docks = Object.keys(DOCKS) as DockId[];
  return docks.find((dock) => DOCKS[dock].some((each) => each === panel)) ?? 'bottom';
}

export function rememberSizes(group: string, layout: Record<string, number>): void {
  useLayout.setState(({ sizes }) => ({ sizes: { ...sizes, [group]: layout } }));
}

export function restoreLayout(): void {
  if (useLayout.getState().enlarged) flushSync(() => useLayout.setState({ enlarged: false }));
}

export function toggleEnlarged(): void {
  flushSync(() => useLayout.setState(({ enlarged }) => ({ enlarged: !enlarged })));
  focusPanel('memory');
}

function moveFocusInto(panel: PanelId): void {
  const element = document.getElementById(`panel-${panel}`);
  (element?.querySelector<HTMLElement>('[data-autofocus]') ?? element)?.focus();
}

/** Brings a panel to the front. It gets the focus only if the panel that it covers had it. */
export function showPanel(panel: PanelId): void {
  const dock = dockOf(panel);
  if (dock === 'side' || dock === 'bottom') restoreLayout();
  if (dock === 'inspector' && isReading(useLayout.getState())) showPanel('memory');
  if (DEBUGGER_PANELS.includes(panel)) setDebugging(true);
  const covered = frontPanel(useLayout.getState(), dock);
  if (covered === panel) return;
  const hadFocus = document.getElementById(`panel-${covered}`)?.contains(document.activeElement);
  flushSync(() => useLayout.setState(({ front }) => ({ front: { ...front, [dock]: panel } })));
  if (hadFocus) moveFocusInto(panel);
}

export function focusPanel(panel: PanelId): void {
  showPanel(panel);
  moveFocusInto(panel);
}
