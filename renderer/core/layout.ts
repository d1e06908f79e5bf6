/** Which panel is in front in each dock, and how the space is divided. */
import { flushSync } from 'react-dom';
import { create } from 'zustand';
import { z } from '../../electron/protocol/schema.ts';
import { defaultPanel, type DockId, findPanel, type Panel, panelById, panelsIn } from './panels.ts';
import { storedView } from './stored-view.ts';

const Layout = z.object({
  /** For each arrangement of a group of resizable panels, the percentage that each takes. */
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

const storedLayout = storedView({ scope: 'app', key: 'layout' }, 1, Layout);

/** An earlier release may have had a panel in another dock. It is in front where it is now. */
export function followMovedPanels(front: Layout['front']): Layout['front'] {
  const moved = Object.entries(front).flatMap(([dock, id]) => {
    const now = findPanel(id)?.dock ?? dock;
    return now === dock ? [] : [{ from: dock, to: now, id }];
  });
  const stayed = Object.entries(front).filter(([dock]) => !moved.some(({ from }) => from === dock));
  return Object.fromEntries([...stayed, ...moved.map(({ to, id }) => [to, id] as const)]);
}

export async function loadLayout(): Promise<void> {
  const stored = await storedLayout.load();
  if (stored) useLayout.setState({ ...stored, front: followMovedPanels(stored.front) });
  useLayout.subscribe(({ sizes, front }) => storedLayout.save({ sizes, front }));
}

export function frontPanel(layout: LayoutState, dock: DockId): Panel {
  const selected = panelsIn(dock, layout.debugging).find(({ id }) => id === layout.front[dock]);
  return selected ?? defaultPanel(dock);
}

export function isInFront(panel: string, layout = useLayout.getState()): boolean {
  return frontPanel(layout, panelById(panel).dock).id === panel;
}

/** Lets a panel stop sending requests while it is hidden. */
export function useInFront(panel: string): boolean {
  return useLayout((layout) => isInFront(panel, layout));
}

export function setDebugging(debugging: boolean): void {
  if (useLayout.getState().debugging !== debugging)
    flushSync(() => useLayout.setState({ debugging }));
}

export function saveSizes(group: string, layout: Record<string, number>): void {
  useLayout.setState(({ sizes }) => ({ sizes: { ...sizes, [group]: layout } }));
}

export function restoreLayout(): void {
  if (useLayout.getState().enlarged) flushSync(() => useLayout.setState({ enlarged: false }));
}

function moveFocusInto(panel: string): void {
  const element = document.getElementById(`panel-${panel}`);
  (element?.querySelector<HTMLElement>('[data-autofocus]') ?? element)?.focus();
}

/** Brings a panel to the front. It gets the focus only if the panel that it covers had it. */
export function showPanel(panel: string): void {
  const { dock, debugOnly } = panelById(panel);
  if (dock === 'side' || dock === 'bottom') restoreLayout();
  if (debugOnly) setDebugging(true);
  const covered = frontPanel(useLayout.getState(), dock).id;
  if (covered === panel) return;
  const hadFocus = document.getElementById(`panel-${covered}`)?.contains(document.activeElement);
  flushSync(() => useLayout.setState(({ front }) => ({ front: { ...front, [dock]: panel } })));
  if (hadFocus) moveFocusInto(panel);
}

export function focusPanel(panel: string): void {
  showPanel(panel);
  moveFocusInto(panel);
}
