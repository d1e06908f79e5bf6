import type { ReactNode } from 'react';
import { COUNTER_VERDICTS } from '../../electron/protocol/checks.ts';
import type { FrameRole } from '../../electron/protocol/memory.ts';
import { useTheme } from '../core/index.ts';
import { formatHex, formatList } from '../core/ui/index.ts';
import { addressOf } from './frame-table.ts';
import { messages } from './messages.ts';
import { PALETTES } from './palette.ts';
import { useCounters } from './store.ts';

export function frameAddress(frame: number): string {
  return formatHex(addressOf(frame));
}

export function Swatch({ colour }: { colour: string | undefined }): ReactNode {
  return <span className="swatch" style={{ background: colour }} />;
}

export function RoleSwatch({ role }: { role: FrameRole }): ReactNode {
  const { theme } = useTheme();
  return <Swatch colour={PALETTES[theme].roles[role]} />;
}

/** The kernel's counter for a frame, compared with its real mappings, if the auditor can check it. */
export function CounterReading({ frame }: { frame: number }): ReactNode {
  const { map } = useCounters();
  const verdict = COUNTER_VERDICTS[map?.verdicts[frame] ?? 0];
  if (!map || verdict === 'unjudged') return null;
  const counter = map.counters[frame] ?? 0;
  if (verdict === 'right') return <div className="soft">{messages.counterIs(counter)}</div>;
  return (
    <div className="severity-error">{messages.counterWrong(counter, map.expected[frame] ?? 0)}</div>
  );
}

const FLAG_LETTERS = [...'VRWXUGAD89'];
const WRITABLE = 1 << 2;
const SOFTWARE_BITS = 0b11 << 8;
/** The bits that copy-on-write is about. */
const COW_BITS = WRITABLE | SOFTWARE_BITS;

export function isMarkedCow(flags: number): boolean {
  return (flags & SOFTWARE_BITS) !== 0 && (flags & WRITABLE) === 0;
}

/** The ten flag bits of a page-table entry, each at a fixed position. */
export function Flags({ flags }: { flags: number }): ReactNode {
  const names = formatList(messages.flagNames.filter((_, bit) => flags & (1 << bit)));
  return (
    <span className="code flags" role="img" aria-label={names} title={names}>
      {FLAG_LETTERS.map((letter, bit) => {
        if (!(flags & (1 << bit))) return <i key={bit}>·</i>;
        return COW_BITS & (1 << bit) ? <mark key={bit}>{letter}</mark> : letter;
      })}
    </span>
  );
}
