/** The machine's position in its run, and the selected stack frame. */
import { create } from 'zustand';
import type { DebugState, DebugStatus, Scope, Stop } from '../../electron/protocol/debug-data.ts';
import { z } from '../../electron/protocol/schema.ts';
import {
  keptOverReload,
  onEvent,
  request,
  setDebugging,
  showErrors,
  showPanel,
  useLayout,
  useReplay,
} from '../core/index.ts';
import type { SourceLocation } from '../editor/source-location.tsx';
import { useEditor } from '../editor/store.ts';
import { onBootChange, useMachine } from '../machine/store.ts';
import { clearMark, forgetBuild, markSource } from './source.ts';

export type DebugView = 'locals' | 'globals' | 'registers' | 'code' | 'memory' | 'breakpoints';

interface DebugStore extends Omit<DebugState, 'breakpoints'> {
  scope: Scope;
  byInstruction: boolean;
  view: DebugView;
  /** What the memory view shows: an address or a C expression. */
  memoryAt: string;
}

export const useDebug = create<DebugStore>(() => ({
  status: null,
  stopOn: { cowFault: false, panic: false, finding: false },
  watches: [],
  origin: null,
  scope: { hart: 0, frame: 0 },
  byInstruction: false,
  view: 'locals',
  memoryAt: '$sp',
}));

export function isPast({ status }: Pick<DebugState, 'status'>): boolean {
  return status !== null && status.now < status.present;
}

export function selectScope(scope: Scope, location: SourceLocation): void {
  useDebug.setState({ scope });
  showErrors(markSource(scope.frame === 0 ? 'stop' : 'caller', location));
}

/** These stops also happen in an ordinary run, so they do not open the debugger. */
const ORDINARY_STOPS: Stop['reason'][] = ['pause', 'end'];

/** While it is set, a stop neither opens the debugger nor moves the editor. */
let isQuiet = false;
/** A tab with a file as it was built does not outlive a reload. */
const PageState = z.object({ isOpen: z.boolean(), isInTree: z.boolean() });
let beforeReload: () => z.infer<typeof PageState> | undefined;

export async function quietly(move: () => Promise<void>): Promise<void> {
  isQuiet = true;
  try {
    await move();
  } finally {
    isQuiet = false;
  }
}

function markStop(): void {
  const stop = useDebug.getState().status?.stop;
  if (stop && useLayout.getState().debugging)
    showErrors(markSource('stop', stop.location, { reveal: !isQuiet }));
  else clearMark('stop');
}

function receive(status: DebugStatus | null): void {
  const stop = status?.stop;
  useDebug.setState(stop ? { status, scope: stop.scope } : { status });
  if (isQuiet) return;
  const wasOpen = useLayout.getState().debugging;
  const deliberate = stop && !ORDINARY_STOPS.includes(stop.reason);
  if (deliberate || (stop && isPast({ status }))) setDebugging(true);
  // A move along the timeline leaves alone whichever panel the user is watching.
  if (deliberate && (stop.reason !== 'moved' || !wasOpen)) showPanel('debug');
  if (wasOpen) markStop();
}

export async function loadDebug(): Promise<void> {
  const { status, stopOn, watches, origin } = await request('debug.state', {});
  useDebug.setState({ stopOn, watches, origin });
  if (!status) setDebugging(false);
  const before = beforeReload();
  if (!before || !status) return receive(status);
  // The user has seen this stop already.
  isQuiet = !before.isOpen || before.isInTree;
  receive(status);
  setDebugging(before.isOpen);
  isQuiet = false;
}

export function startDebug(): void {
  beforeReload = keptOverReload('debugger', PageState, () => ({
    isOpen: useLayout.getState().debugging,
    isInTree: useEditor.getState().active?.asBuilt === false,
  }));
  onEvent('debug.status', (status) => {
    // A build halts the machine that it will replace; that stop is not shown.
    if (useMachine.getState().state === 'building') useDebug.setState({ status });
    else receive(status);
  });
  onEvent('debug.changed', ({ stopOn, watches, origin }) =>
    useDebug.setState({ stopOn, watches, origin }),
  );
  onBootChange(() => {
    useDebug.setState({ status: null, scope: { hart: 0, frame: 0 } });
    forgetBuild();
  });
  useDebug.subscribe((state) =>
    useReplay.setState({ replaying: state.origin !== null, past: isPast(state) }),
  );
  useLayout.subscribe(({ debugging }, before) => {
    if (debugging !== before.debugging) markStop();
  });
}
