import type { LucideIcon } from 'lucide-react';
import type { ComponentType } from 'react';

/** `side` is beside the editor and `bottom` under it. `memory` is the far side, above `inspector`. */
export type DockId = 'side' | 'bottom' | 'memory' | 'inspector';

interface PanelDefinition {
  /** Saved layouts store it, so it must never change. */
  id: string;
  title: string;
  /** Shown in the tab instead of the title, where a dock is narrow. */
  icon?: LucideIcon;
  /** Mark the element that should take the focus with `data-autofocus`. */
  Content: ComponentType;
  /** Follows the title in the tab. */
  Badge?: ComponentType;
  /** At the end of the dock's header, while the panel is in front. */
  Actions?: ComponentType;
  /** The panel has a tab only while the debugger is open. */
  debugOnly?: boolean;
  /** Its dock grows while this panel is in front. The inspector does not. */
  large?: boolean;
}

export type Panel = PanelDefinition & { dock: DockId; order: number };

const panels: Panel[] = [];

/** Tabs are sorted by `order`. A dock starts with its first tab in front. */
export function addPanel(dock: DockId, order: number, panel: PanelDefinition): void {
  panels.push({ ...panel, dock, order });
  panels.sort((a, b) => a.order - b.order);
}

export function findPanel(id: string): Panel | undefined {
  return panels.find((each) => each.id === id);
}

export function panelById(id: string): Panel {
  const panel = findPanel(id);
  if (!panel) throw new Error(`No feature registers the panel "${id}".`);
  return panel;
}

export function panelsIn(dock: DockId, debugging: boolean): Panel[] {
  return panels.filter((panel) => panel.dock === dock && (debugging || !panel.debugOnly));
}

export function defaultPanel(dock: DockId): Panel {
  const [first] = panelsIn(dock, false);
  if (!first) throw new Error(`No feature registers a panel in the dock "${dock}".`);
  return first;
}
