import {
  FoldVertical,
  Grid3x3,
  Maximize2,
  Minimize2,
  Scan,
  TriangleAlert,
  ZoomIn,
  ZoomOut,
} from 'lucide-react';
import type { ReactNode } from 'react';
import { toAsciiDigits } from '../../electron/protocol/digits.ts';
import { FRAME_BYTES, RAM_BASE } from '../../electron/protocol/memory.ts';
import { CommandIcon, useLayout } from '../core/index.ts';
import {
  EmptyState,
  formatBytes,
  formatCount,
  formatHex,
  IconButton,
  Segments,
  showNotes,
} from '../core/ui/index.ts';
import { useMachine } from '../machine/store.ts';
import { addressOf } from './frame-table.ts';
import { heatmap } from './heatmap.ts';
import { Legend } from './legend.tsx';
import { MapView } from './map-view.tsx';
import { messages } from './messages.ts';
import { showFrame, ZOOM_STEP } from './navigation.ts';
import { ProcessFilter } from './processes-panel.tsx';
import { frameTable, useMemory, useSelection } from './store.ts';

const COUNTERS = ['free', 'shared', 'copied', 'cowFaults', 'saved'] as const;

const ZOOM_BUTTONS = [
  {
    icon: ZoomOut,
    label: messages.zoomOut,
    keys: '-',
    onClick: () => heatmap.zoomBy(1 / ZOOM_STEP),
  },
  { icon: ZoomIn, label: messages.zoomIn, keys: '+', onClick: () => heatmap.zoomBy(ZOOM_STEP) },
  { icon: Scan, label: messages.zoomToFit, keys: '0', onClick: () => heatmap.fit() },
];

function Counters(): ReactNode {
  const counters = useMemory((state) => state.counters);
  return (
    <dl className="counters">
      {COUNTERS.map((name) => {
        const value = counters?.[name] ?? 0;
        const text = name === 'saved' ? formatBytes(value * FRAME_BYTES) : formatCount(value);
        return (
          <div key={name} title={messages.counters[name].hint}>
            <dt>{messages.counters[name].label}</dt>
            <dd className={value ? name : 'nothing'}>{counters ? text : '–'}</dd>
          </div>
        );
      })}
    </dl>
  );
}

function goToAddress(input: HTMLInputElement): void {
  const digits = /^(?:0x)?([\da-f]+)$/i.exec(toAsciiDigits(input.value).replace(/[\s_]/g, ''))?.[1];
  const frame = Math.floor((parseInt(digits ?? '', 16) - RAM_BASE) / FRAME_BYTES);
  if (frame >= 0 && frame < frameTable.frameCount) {
    showFrame(frame);
    heatmap.zoomTo(frame);
    return;
  }
  const last = formatHex(addressOf(frameTable.frameCount) - 1);
  input.setCustomValidity(messages.badAddress(formatHex(RAM_BASE), last));
  input.reportValidity();
}

function MapTools({ disabled }: { disabled: boolean }): ReactNode {
  const selected = useSelection((state) => state.mode);
  const hideFree = useSelection((state) => state.hideFree);
  return (
    <div className="map-tools">
      <Segments
        label={messages.colourBy}
        names={messages.modes}
        selected={selected}
        onSelect={(mode) => useSelection.setState({ mode, highlight: null })}
      />
      <ProcessFilter />
      <span className="push" />
      <input
        className="field code"
        aria-label={messages.address}
        placeholder={messages.addressHint}
        spellCheck={false}
        disabled={disabled}
        onInput={(event) => event.currentTarget.setCustomValidity('')}
        onKeyDown={(event) => event.key === 'Enter' && goToAddress(event.currentTarget)}
      />
      <IconButton
        icon={FoldVertical}
        label={messages.hideFree}
        title={messages.hideFreeHint}
        disabled={disabled}
        aria-pressed={hideFree}
        onClick={() => useSelection.setState({ hideFree: !hideFree })}
      />
      {ZOOM_BUTTONS.map((button) => (
        <IconButton key={button.keys} disabled={disabled} {...button} />
      ))}
    </div>
  );
}

export function MemoryPanel(): ReactNode {
  const empty = useMemory((state) => state.frameCount === 0);
  const booted = useMachine((status) => status.boot !== null);
  return (
    <div className="memory">
      <Counters />
      <MapTools disabled={empty} />
      {empty ? (
        <EmptyState
          icon={Grid3x3}
          title={booted ? messages.waiting : messages.emptyTitle}
          hint={messages.emptyHint}
        />
      ) : (
        <MapView />
      )}
      <Legend />
    </div>
  );
}

export function MemoryActions(): ReactNode {
  const frameCount = useMemory((state) => state.frameCount);
  const limitCount = useMemory((state) => state.limits.length);
  const enlarged = useLayout((state) => state.enlarged);
  return (
    <>
      {frameCount > 0 && (
        <span className="header-note">
          {messages.size(frameCount, formatBytes(frameCount * FRAME_BYTES))}
        </span>
      )}
      {limitCount > 0 && (
        <IconButton
          icon={TriangleAlert}
          label={messages.limits(limitCount)}
          style={{ color: 'var(--warning)' }}
          onClick={() => showNotes(messages.limitsTitle, useMemory.getState().limits)}
        />
      )}
      <CommandIcon
        command="enlargeMemory"
        icon={enlarged ? Minimize2 : Maximize2}
        label={enlarged ? messages.restore : messages.enlarge}
      />
    </>
  );
}
