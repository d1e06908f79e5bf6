import { Component, memo, type ReactNode } from 'react';
import { messageOf } from '../../../electron/protocol/errors.ts';
import { focusPanel, frontPanel, showPanel, useLayout } from '../layout.ts';
import { messages } from '../messages.ts';
import { type DockId, panelsIn } from '../panels.ts';
import { Button, EmptyState } from '../ui/controls.tsx';
import type { MenuEntry } from '../ui/menu.tsx';
import { TabStrip } from '../ui/tab-strip.tsx';

/** An error in one panel must not take the editor, and its unsaved text, off the screen. */
class ErrorBoundary extends Component<{ children: ReactNode }, { failure: string | null }> {
  override state = { failure: null };

  static getDerivedStateFromError(error: unknown): { failure: string } {
    return { failure: messageOf(error) };
  }

  override render(): ReactNode {
    if (this.state.failure === null) return this.props.children;
    return (
      <EmptyState title={messages.panelFailed} hint={this.state.failure}>
        <Button onClick={() => this.setState({ failure: null })}>{messages.showAgain}</Button>
      </EmptyState>
    );
  }
}

/** A card of tabbed panels. All stay mounted, so each keeps its scroll position and state. */
export const Dock = memo(function Dock({ id }: { id: DockId }): ReactNode {
  const front = useLayout((layout) => frontPanel(layout, id));
  const { Actions } = front;
  const debugging = useLayout((layout) => layout.debugging);
  const panels = panelsIn(id, debugging);
  const entries = (): MenuEntry[] =>
    panels.map(({ id: panel, title }) => ({
      label: title,
      checked: panel === front.id,
      run: () => focusPanel(panel),
    }));
  return (
    <section className="card" aria-label={messages.docks[id]}>
      <header className="card-header">
        <TabStrip label={messages.docks[id]} entries={entries} selected={front}>
          {panels.map(({ id: panel, title, icon: Icon, Badge }) => (
            <button
              key={panel}
              id={`tab-${panel}`}
              className="tab"
              role="tab"
              title={Icon && title}
              aria-label={Icon && title}
              aria-selected={panel === front.id}
              aria-controls={`panel-${panel}`}
              tabIndex={panel === front.id ? 0 : -1}
              // A keyboard click has `detail` 0, and leaves the focus on the tabs.
              onClick={(event) => (event.detail > 0 ? focusPanel(panel) : showPanel(panel))}
            >
              {Icon ? <Icon /> : title} {Badge && <Badge />}
            </button>
          ))}
        </TabStrip>
        <div className="card-actions">{Actions && <Actions />}</div>
      </header>
      {panels.map(({ id: panel, Content }) => (
        <div
          key={panel}
          id={`panel-${panel}`}
          className="fill"
          role="tabpanel"
          aria-labelledby={`tab-${panel}`}
          tabIndex={-1}
          hidden={panel !== front.id}
        >
          <ErrorBoundary>
            <Content />
          </ErrorBoundary>
        </div>
      ))}
    </section>
  );
});
