import { History } from 'lucide-react';
import type { ReactNode } from 'react';
import type { WriteTarget } from '../../electron/protocol/debug-data.ts';
import type { FrameDetail } from '../../electron/protocol/memory.ts';
import { showErrors } from '../core/index.ts';
import { DropdownMenu, IconButton, type MenuEntry } from '../core/ui/index.ts';
import { messages as memory } from '../memory/messages.ts';
import { useCounters } from '../memory/store.ts';
import { goToLastWrite, stopOnWrite } from './actions.ts';
import { messages } from './messages.ts';

/** A frame of code can have dozens of mappings. */
const MAX_MAPPINGS = 6;

function entriesFor(
  { frame, mappings }: FrameDetail,
  labels: typeof messages.lastWriteOf,
  act: (target: WriteTarget) => Promise<void>,
): MenuEntry[] {
  const entry = (label: string, target: WriteTarget): Exclude<MenuEntry, string> => ({
    label,
    run: () => showErrors(act(target)),
  });
  const counted = useCounters.getState().discovery?.state === 'found';
  return [
    entry(labels.frame, { kind: 'frame', frame }),
    { ...entry(labels.counter, { kind: 'counter', frame }), disabled: !counted },
    ...mappings
      .slice(0, MAX_MAPPINGS)
      .map(({ pid, name, virtualAddress }) =>
        entry(labels.pte(memory.processName(name, pid)), { kind: 'pte', pid, virtualAddress }),
      ),
  ];
}

/** Goes back to, or waits for, a write to a frame, its counter or a PTE that maps it. */
export function FrameWritesMenu({ detail }: { detail: FrameDetail }): ReactNode {
  const entries = (): MenuEntry[] => [
    ...entriesFor(detail, messages.lastWriteOf, goToLastWrite),
    'separator',
    ...entriesFor(detail, messages.stopOnWriteOf, stopOnWrite),
  ];
  return (
    <DropdownMenu entries={entries}>
      <IconButton icon={History} label={messages.writes} />
    </DropdownMenu>
  );
}
