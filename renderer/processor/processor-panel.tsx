import { Cpu, Download, Maximize2, Minimize2, ZoomIn, ZoomOut } from 'lucide-react';
import type { ReactNode } from 'react';
import {
  baseName,
  CommandIcon,
  isOffered,
  labelOf,
  pickPath,
  request,
  useInFront,
  useLayout,
} from '../core/index.ts';
import { EmptyState, formatBytes, IconButton, Segments, showToast } from '../core/ui/index.ts';
import { isPast, useDebug } from '../debug/store.ts';
import { useMachine } from '../machine/store.ts';
import { CallsView } from './calls-view.tsx';
import { ChartView } from './chart-view.tsx';
import { LocksView } from './locks-view.tsx';
import { messages } from './messages.ts';
import { isSpan, timeOf, useProcessor, zoom } from './store.ts';
import { TimesView } from './times-view.tsx';

const VIEWS = { chart: ChartView, times: TimesView, calls: CallsView, locks: LocksView };

export async function exportTrace(): Promise<void> {
  const selected = await pickPath('newTrace', labelOf('exportTrace').replace('…', ''));
  if (!selected) return;
  const dismiss = showToast({ tone: 'note', message: messages.exporting });
  const { path, byteCount } = await request('trace.save', { path: selected }).finally(dismiss);
  showToast({ tone: 'note', message: messages.exported(baseName(path), formatBytes(byteCount)) });
}

function ScopeChoice(): ReactNode {
  const kind = useProcessor(({ scope }) =>
    isSpan(scope) ? 'zoomed' : scope === 'whole' ? scope : 'command',
  );
  const choose = (choice: string): void => {
    const { status } = useDebug.getState();
    const command = status && isPast({ status }) ? timeOf(status) : null;
    useProcessor.setState({ scope: choice === 'whole' ? choice : { command } });
  };
  return (
    <select
      className="field"
      aria-label={messages.scope}
      value={kind}
      onChange={(event) => choose(event.target.value)}
    >
      <option value="command">{messages.scopes.command}</option>
      <option value="whole">{messages.scopes.whole}</option>
      {kind === 'zoomed' && <option value="zoomed">{messages.scopes.zoomed}</option>}
    </select>
  );
}

export function ProcessorPanel(): ReactNode {
  const view = useProcessor((state) => state.view);
  const boot = useMachine((state) => state.boot?.id);
  const hasRun = useDebug((state) => state.status !== null);
  // A hidden view asks for nothing, so it costs a run nothing.
  if (!useInFront('processor')) return null;
  if (!hasRun) return <EmptyState icon={Cpu} title={messages.noRun} hint={messages.noRunHint} />;
  const View = VIEWS[view];
  return (
    <div className="fill processor">
      <div className="panel-tools processor-tools">
        <Segments
          label={messages.viewShown}
          names={messages.views}
          selected={view}
          onSelect={(choice) => useProcessor.setState({ view: choice })}
        />
        <div className="push">
          {(view === 'chart' || view === 'times') && <ScopeChoice />}
          {view === 'chart' && (
            <>
              <IconButton icon={ZoomIn} label={messages.zoomIn} keys="W" onClick={() => zoom(2)} />
              <IconButton
                icon={ZoomOut}
                label={messages.zoomOut}
                keys="S"
                onClick={() => zoom(0.5)}
              />
            </>
          )}
        </div>
      </div>
      <View key={boot} />
    </div>
  );
}

export function ProcessorActions(): ReactNode {
  const enlarged = useLayout((state) => state.enlarged);
  const hasRun = useDebug((state) => state.status !== null);
  return (
    <>
      {hasRun && isOffered('exportTrace') && <CommandIcon command="exportTrace" icon={Download} />}
      <IconButton
        icon={enlarged ? Minimize2 : Maximize2}
        label={enlarged ? messages.restore : messages.enlarge}
        onClick={() => useLayout.setState({ enlarged: !enlarged })}
      />
    </>
  );
}
