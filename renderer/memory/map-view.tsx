import { type ReactNode, useCallback, useId, useLayoutEffect, useRef, useState } from 'react';
import { createPortal } from 'react-dom';
import { token } from '../core/index.ts';
import { formatList, onWheelZoom, Prose } from '../core/ui/index.ts';
import { CounterReading, frameAddress, RoleSwatch } from './frame-labels.tsx';
import { heatmap } from './heatmap.ts';
import { messages } from './messages.ts';
import { handleMapKey, showFrame } from './navigation.ts';
import { frameTable, useCounters, useMemory, useSelection } from './store.ts';

interface Hover {
  frame: number;
  x: number;
  y: number;
}

/** A press that moves further than this is a drag and not a click. */
const DRAG_PIXELS = 4;
const WHEEL_PIXELS_TO_DOUBLE = 200;
const MAGNIFIER = { columns: 17, rows: 5, cell: 10 };
const TIP = { width: 190, height: 158, offset: 14 };

/** The frames around one, magnified: in the whole map a frame is too small to aim at. */
function Magnifier({ frame }: { frame: number }): ReactNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  const { columns, rows, cell } = MAGNIFIER;
  useLayoutEffect(() => {
    const context = canvas.current?.getContext('2d');
    if (!context) return;
    const slot = heatmap.view.order.slotOf(frame);
    const left = (slot % heatmap.view.columns) - (columns >> 1);
    const top = Math.floor(slot / heatmap.view.columns) - (rows >> 1);
    const [width, height] = [columns * cell, rows * cell];
    context.reset();
    context.imageSmoothingEnabled = false;
    context.drawImage(heatmap.bitmap.canvas, left, top, columns, rows, 0, 0, width, height);
    for (let x = 0; x < width; x += cell) context.clearRect(x, 0, 1, height);
    for (let y = 0; y < height; y += cell) context.clearRect(0, y, width, 1);
    context.strokeStyle = token('text');
    context.lineWidth = 2;
    context.strokeRect((columns >> 1) * cell, (rows >> 1) * cell, cell + 1, cell + 1);
  });
  return <canvas ref={canvas} width={columns * cell} height={rows * cell} />;
}

function HoverTip({ frame, x, y }: Hover): ReactNode {
  // The frame may change while the pointer is still.
  useMemory();
  const role = frameTable.roleOf(frame);
  const sharers = frameTable.map.sharers[frame] ?? 0;
  const left =
    x + TIP.offset + TIP.width > innerWidth ? x - TIP.offset - TIP.width : x + TIP.offset;
  const top = Math.min(y + TIP.offset, innerHeight - TIP.height);
  return createPortal(
    <div className="hover-tip" role="tooltip" style={{ left, top, width: TIP.width }}>
      <Magnifier frame={frame} />
      <div>
        <strong className="code">{frameAddress(frame)}</strong>
        <span className="soft push">{messages.frameNumber(frame)}</span>
      </div>
      <div>
        <RoleSwatch role={role} />
        {messages.roles[role]}
        {sharers > 1 && <span className="soft push">{messages.times(sharers)}</span>}
      </div>
      <CounterReading frame={frame} />
    </div>,
    document.body,
  );
}

/** Announces the selected frame to a screen reader. */
function Announcement(): ReactNode {
  const frame = useSelection((state) => state.frame);
  return (
    <span className="screen-reader-only" aria-live="polite">
      {frame !== null &&
        formatList([frameAddress(frame), messages.roles[frameTable.roleOf(frame)]])}
    </span>
  );
}

/** Says why the map of counters has none to show. */
function NoCounters(): ReactNode {
  const wanted = useSelection((state) => state.mode === 'counters');
  const counters = useCounters((state) => state.discovery);
  if (!wanted || counters?.state === 'found') return null;
  return (
    <p className="map-note" role="note">
      <Prose>{counters?.text ?? messages.noCounters}</Prose>
    </p>
  );
}

export function MapView(): ReactNode {
  const press = useRef<{ x: number; y: number; dragging: boolean } | null>(null);
  const [hover, setHover] = useState<Hover | null>(null);
  const helpId = useId();

  const attach = useCallback((canvas: HTMLCanvasElement) => {
    const detach = heatmap.attach(canvas);
    const stopZooming = onWheelZoom(canvas, WHEEL_PIXELS_TO_DOUBLE, (factor, event) => {
      heatmap.zoomBy(factor, heatmap.pointAt(event));
      setHover(null);
    });
    return () => {
      stopZooming();
      detach();
    };
  }, []);

  const frameUnder = (event: MouseEvent): number | null =>
    heatmap.view.frameAt(heatmap.pointAt(event));

  return (
    <div
      className="map"
      role="application"
      aria-label={messages.map}
      aria-describedby={helpId}
      tabIndex={0}
      data-autofocus
      onKeyDown={(event) => {
        // AltGr, which some layouts need for the brackets, arrives as Ctrl and Alt together.
        if (event.metaKey || (event.ctrlKey && !event.altKey) || !handleMapKey(event)) return;
        event.preventDefault();
        setHover(null);
      }}
    >
      <canvas
        ref={attach}
        dir="ltr"
        onPointerDown={(event) => {
          if (event.button !== 0) return;
          event.currentTarget.setPointerCapture(event.pointerId);
          press.current = { x: event.clientX, y: event.clientY, dragging: false };
        }}
        onPointerMove={({ clientX: x, clientY: y, nativeEvent }) => {
          const last = press.current;
          if (last && (last.dragging || Math.hypot(x - last.x, y - last.y) > DRAG_PIXELS)) {
            heatmap.panBy(x - last.x, y - last.y);
            press.current = { x, y, dragging: true };
          }
          const frame = press.current?.dragging ? null : frameUnder(nativeEvent);
          setHover(frame === null ? null : { frame, x, y });
        }}
        onPointerUp={(event) => {
          const frame = frameUnder(event.nativeEvent);
          if (press.current?.dragging === false && frame !== null) showFrame(frame);
        }}
        onLostPointerCapture={() => (press.current = null)}
        onPointerLeave={() => setHover(null)}
        onDoubleClick={(event) => {
          const frame = frameUnder(event.nativeEvent);
          if (frame !== null) heatmap.zoomTo(frame);
          setHover(null);
        }}
      />
      <span id={helpId} hidden>
        {messages.mapHelp}
      </span>
      <Announcement />
      <NoCounters />
      {hover && <HoverTip {...hover} />}
    </div>
  );
}
