import type { ReactNode } from 'react';
import type { StackFrame } from '../../electron/protocol/machine.ts';
import { attempt } from '../core/attempt.ts';
import { nameOf } from '../core/tree-paths.ts';
import { openFile } from './store.ts';

export interface SourcePlace {
  file: string | null;
  line: number | null;
}

export function placeText({ file, line }: SourcePlace): string {
  return file === null ? '' : line === null ? file : `${file}:${line}`;
}

/** Without the folders, for a narrow column. */
export function shortPlace(place: SourcePlace): string {
  return nameOf(placeText(place));
}

/** Opens the tree's own file, whatever the machine was built from. */
export function openInTree({ file, line, column }: SourcePlace & { column?: number | null }): void {
  if (file) attempt(openFile(file, line === null ? undefined : { line, column }));
}

type Open = (place: SourcePlace) => void;

export function PlaceLink({ place, onOpen }: { place: SourcePlace; onOpen: Open }): ReactNode {
  return (
    <button className="code link" onClick={() => onOpen(place)}>
      {placeText(place)}
    </button>
  );
}

export function Backtrace({ calls, onOpen }: { calls: StackFrame[]; onOpen: Open }): ReactNode {
  return (
    <ul className="backtrace" dir="ltr">
      {calls.map((call, depth) => (
        <li key={depth}>
          <span className="code clip">{call.function ?? call.address}</span>
          {call.file && <PlaceLink place={call} onOpen={onOpen} />}
        </li>
      ))}
    </ul>
  );
}
