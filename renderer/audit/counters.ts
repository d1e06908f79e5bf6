/** Keeps the kernel's own reference counters fresh, while something shows them. */
import type { CounterMap } from '../../electron/protocol/checks.ts';
import { request, throttle } from '../core/index.ts';
import { latestBoot, onBootChange, useMachine } from '../machine/store.ts';
import { frameTable, useCounters, useMemory, useSelection } from '../memory/store.ts';
import { useAudit } from './store.ts';

/** Checking every counter slows the machine down. */
const THROTTLE_MS = 300;

function show(map: CounterMap | null): void {
  frameTable.counters = map;
  useCounters.setState({ map });
}

const refresh = throttle(async () => {
  const { mode, frame } = useSelection.getState();
  const isSameBoot = latestBoot.watch();
  const wanted = useMachine.getState().boot !== null && (mode === 'counters' || frame !== null);
  if (!wanted && !frameTable.counters) return;
  const map = wanted ? await request('audit.counters', {}) : null;
  if (isSameBoot()) show(map);
}, THROTTLE_MS);

export function startCounters(): void {
  onBootChange(() => show(null));
  useMemory.subscribe(refresh);
  useAudit.subscribe(({ discovery }) => {
    useCounters.setState({ discovery: discovery?.counters });
    refresh();
  });
  useSelection.subscribe(({ mode, frame }, before) => {
    if (mode !== before.mode || frame !== before.frame) refresh();
  });
}
