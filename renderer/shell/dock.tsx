import { Component, memo, type ReactNode } from 'react';
import { messageOf } from '../../electron/protocol/errors.ts';
import { Button, EmptyState } from '../ui/controls.tsx';
import { roveWithArrows } from '../ui/roving.ts';
import {
  type DockId,
  focusPanel,
  frontPanel,
  panelsIn,
  showPanel,
  useLayout,
} from './layout-store.ts';
import { PANELS } from './panels.ts';
import { messages } from './messages.ts';

/** A fault in one panel must not take the editor, and its unsaved text, off the screen. */
class ErrorBoundary extends Component<{ children: ReactNode }, { failure: string | null }> {
  override state = { failure: null };

  static getDerivedStateFromError(error: unknown): { failure: string } {
    return { failure: messageOf(error) };
  }

  override render(): ReactNode {
    if (this.state.failure === null) return this.props.children;
    return (
      <EmptyState title={messages.panelFailed}>
        <p>{this.state.failure}</p>
        <Button onClick={() => this.setState({ failure: null })}>{messages.showAgain}</Button>
      </EmptyState>
    );
  }
}

/** A card of tabbed panels. All stay mounted, so each keeps its scroll position and state. */
export const Dock = memo(function Dock({ id }: { id: DockId }): ReactNode {
  const front = useLayout((layout) => frontPanel(layout, id));
  const { Actions } = PANELS[front];
  const debugging = useLayout((layout) => layout.debugging);
  const panels = panelsIn(id, debugging).map((panel) => ({ panel, ...PANELS[panel] }));
  return (
    <section className="card" aria-label={messages.docks[id]}>
      <header className="card-header">
        <div
          className="tabs"
          role="tablist"
          aria-label={messages.docks[id]}
          onKeyDown={roveWithArrows}
        >
          {panels.map(({ panel, title, Badge }) => (
            <button
              key={panel}
              id={`tab-${panel}`}
              className="tab"
              role="tab"
              aria-selected={panel === front}
              aria-controls={`panel-${panel}`}
              tabIndex={panel === front ? 0 : -1}
              // A click made by the keyboard has no count, and leaves the focus among the tabs.
              onClick={(event) => (event.detail > 0 ? focusPanel(panel) : showPanel(panel))}
            >
              {title} {Badge && <Badge />}
            </button>
          ))}
        </div>
        <div className="card-actions">{Actions && <Actions />}</div>
      </header>
      {panels.map(({ panel, Content }) => (
        <div
          key={panel}
          id={`panel-${panel}`}
          className="fill"
          role="tabpanel"
          aria-labelledby={`tab-${panel}`}
          tabIndex={-1}
          hidden={panel !== front}
        >
          <ErrorBoundary>
            <Content />
          </ErrorBoundary>
        </div>
      ))}
    </section>
  );
});
