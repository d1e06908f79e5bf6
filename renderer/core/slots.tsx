import type { ComponentType, ReactNode } from 'react';

export interface Slot<Props> {
  /** Components are rendered in ascending `order`. */
  add(order: number, Component: ComponentType<Props>): void;
  Items(props: Props): ReactNode;
}

/** An extension point: its owner renders `Items`, and features add components to it. */
export function createSlot<Props extends object = object>(): Slot<Props> {
  const items: { order: number; Component: ComponentType<Props> }[] = [];
  return {
    add(order, Component) {
      items.push({ order, Component });
      items.sort((a, b) => a.order - b.order);
    },
    Items: (props) => items.map(({ Component }, index) => <Component key={index} {...props} />),
  };
}

export const titleBarStart = createSlot();
/** Shown only while a workspace or a recording is open. */
export const titleBarCentre = createSlot();
export const titleBarEnd = createSlot();
export const statusBarStart = createSlot();
export const statusBarEnd = createSlot();
/** Between the side bar and the memory column. */
export const editorColumn = createSlot();
/** Shown instead of the workbench while nothing is open. */
export const homeScreen = createSlot();
/** Dialogs that outlive a reload of the page, and so cannot use `showDialog`. */
export const overlays = createSlot();
/** In the dialog that says that the connection is lost. */
export const connectionNotice = createSlot();
