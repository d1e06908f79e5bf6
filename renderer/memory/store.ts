import { create } from 'zustand';
import { type CounterMap, Discovery } from '../../electron/protocol/checks.ts';
import type {
  FrameCopy,
  FrameDetail,
  MemoryCounters,
  MemoryUpdate,
  ProcessDetail,
} from '../../electron/protocol/memory.ts';
import { onEvent, request, showErrors, throttle } from '../core/index.ts';
import { onBootChange, useMachine } from '../machine/store.ts';
import type { ColourMode } from './colour-modes.ts';
import { FrameTable } from './frame-table.ts';

export interface SeenCopy extends FrameCopy {
  key: string;
  /** By the frame table's clock. */
  seenAt: number;
  processName: string | null;
}

/** A summary of the machine's memory. It changes whenever `frameTable` does. */
interface MemoryState extends Pick<MemoryUpdate, 'frameCount' | 'processes' | 'limits'> {
  counters: MemoryCounters | null;
  /** Newest first. */
  copies: SeenCopy[];
}

/** What the user has selected. */
interface SelectionState {
  mode: ColourMode;
  /** Folds long runs of free frames away, which makes the others large while they are few. */
  hideFree: boolean;
  /** The entry of the legend whose frames are highlighted. */
  highlight: number | null;
  frame: number | null;
  frameDetail: FrameDetail | null;
  pid: number | null;
  processDetail: ProcessDetail | null;
  copy: SeenCopy | null;
}

const NO_MEMORY: MemoryState = {
  frameCount: 0,
  counters: null,
  processes: [],
  limits: [],
  copies: [],
};
export const NO_SELECTION = {
  highlight: null,
  frame: null,
  frameDetail: null,
  pid: null,
  processDetail: null,
  copy: null,
};
const MAX_COPIES = 100;
/** Walking a page table slows the machine down, so details are refreshed less often. */
const DETAIL_MS = 250;

export const frameTable = new FrameTable(() => performance.now());
export const useMemory = create<MemoryState>(() => NO_MEMORY);

/** The kernel's own reference counters. The auditor fills this in. */
export const useCounters = create<{
  /** Changes whenever `frameTable.counters` does. */
  map: CounterMap | null;
  discovery: Discovery['counters'] | undefined;
}>(() => ({ map: null, discovery: undefined }));

export const useSelection = create<SelectionState>(() => ({
  mode: 'role',
  hideFree: true,
  ...NO_SELECTION,
}));

async function fetchFrame(): Promise<void> {
  const { frame } = useSelection.getState();
  if (frame === null) return;
  const frameDetail = await request('memory.frame', { frame });
  if (useSelection.getState().frame === frame) useSelection.setState({ frameDetail });
}

async function fetchProcess(): Promise<void> {
  const { pid } = useSelection.getState();
  if (pid === null) return;
  const processDetail = await request('memory.process', { pid });
  if (useSelection.getState().pid === pid) useSelection.setState({ processDetail });
}

/** The old details stay until the new ones come, so that nothing flickers. */
export function selectFrame(frame: number, copy: SeenCopy | null = null): void {
  useSelection.setState({ frame, copy });
  showErrors(fetchFrame());
}

export function selectProcess(pid: number | null): void {
  useSelection.setState(pid === null ? { pid, processDetail: null } : { pid });
  showErrors(fetchProcess());
}

const refreshDetails = throttle(() => Promise.all([fetchFrame(), fetchProcess()]), DETAIL_MS);

let nextCopy = 0;

/** An idle kernel still stores at every tick, which only the colouring by writes shows. */
function looksTheSame(update: MemoryUpdate): boolean {
  const { mode, frame } = useSelection.getState();
  // The kernel's own counters are fetched after each update, and may change without the map.
  if (mode === 'writes' || mode === 'counters' || frame !== null) return false;
  if (update.reset || update.rewound || update.changes.length + update.copies.length > 0)
    return false;
  const shown = useMemory.getState();
  return (['frameCount', 'counters', 'processes', 'limits'] as const).every(
    (part) => JSON.stringify(update[part]) === JSON.stringify(shown[part]),
  );
}

function receive(update: MemoryUpdate): void {
  const { frameCount, counters, processes, limits } = update;
  const before = useMemory.getState();
  frameTable.apply(update);
  refreshDetails();
  if (looksTheSame(update)) return;
  const fresh = update.copies.slice(-MAX_COPIES).map((copy) => ({
    ...copy,
    key: String(nextCopy++),
    seenAt: update.rewound ? -Infinity : frameTable.now,
    processName:
      [...processes, ...before.processes].find(({ pid }) => pid === copy.pid)?.name ?? null,
  }));
  const earlier = update.rewound ? [] : before.copies;
  const copies = fresh.length ? [...fresh.reverse(), ...earlier].slice(0, MAX_COPIES) : earlier;
  if (update.rewound) useSelection.setState({ copy: null });
  useMemory.setState({ frameCount, counters, processes, limits, copies });
}

export function watchMemory(): void {
  showErrors(request('memory.watch', { on: !document.hidden }));
}

export function startMemory(): void {
  onEvent('memory.update', receive);
  document.addEventListener('visibilitychange', watchMemory);
  useMachine.subscribe(({ state }) => frameTable.setRunning(state === 'running'));
  onBootChange(() => {
    // A new boot keeps the old picture until its first update, which is better than a blink.
    const booted = useMachine.getState().boot !== null;
    if (!booted) frameTable.clear(0);
    useMemory.setState(booted ? { copies: [] } : NO_MEMORY);
    useSelection.setState(NO_SELECTION);
  });
}
