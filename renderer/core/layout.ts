/** Which panel is in front in each dock, and how the space is divided. */
import { flushSync } from 'react-dom';
import { create } from 'zustand';
import { z } from '../../electron/protocol/schema.ts';
import { defaultPanel, type DockId, type Panel, panelById, panelsIn } from './panels.ts';
import { storedView } from './stored-view.ts';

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

const storedLayout = storedView({ scope: 'app', key: 'layout' }, 1, Layout);

export async function loadLayout(): Promise<void> {
  useLayout.setState((await storedLayout.load()) ?? {});
  useLayout.subscribe(({ sizes, front }) => storedLayout.save({ sizes, front }));
}

export function frontPanel(layout: LayoutState, dock: DockId): Panel {
  const selected = panelsIn(dock, layout.debugging).find(({ id }) => id === layout.front[dock]);
  return selected ?? defaultPanel(dock);
}

export function isInspectorCovered(layout: LayoutState): boolean {
  return frontPanel(layout, 'memory').fullHeight === true;
}

export function isInFront(panel: string, layout = useLayout.getState()): boolean {
  const { dock } = panelById(panel);
  if (dock === 'inspector' && isInspectorCovered(layout)) return false;
  return frontPanel(layout, dock).id === panel;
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
  if (dock === 'inspector' && isInspectorCovered(useLayout.getState()))
    showPanel(defaultPanel('memory').id);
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
