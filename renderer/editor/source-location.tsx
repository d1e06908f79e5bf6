import type { ReactNode } from 'react';
import type { StackFrame } from '../../electron/protocol/machine.ts';
import { nameOf, showErrors } from '../core/index.ts';
import { openFile } from './store.ts';

export interface SourceLocation {
  file: string | null;
  line: number | null;
}

export function formatLocation({ file, line }: SourceLocation): string {
  return file === null ? '' : line === null ? file : `${file}:${line}`;
}

/** Without the folders, for a narrow column. */
export function shortLocation(location: SourceLocation): string {
  return nameOf(formatLocation(location));
}

/** Opens the tree's own file, whatever the machine was built from. */
export function openInTree(location: SourceLocation & { column?: number | null }): void {
  const { file, line, column } = location;
  if (!file) return;
  const opened = openFile(file, line === null ? undefined : { line, column });
  // `usys.S` exists only during a build, and is written by the script beside it.
  const openScript = (error: unknown): Promise<void> =>
    openFile(file.replace(/\.S$/, '.pl')).catch(() => Promise.reject(error));
  showErrors(file.endsWith('.S') ? opened.catch(openScript) : opened);
}

type Open = (location: SourceLocation) => void;

export function LocationLink(props: { location: SourceLocation; onOpen: Open }): ReactNode {
  return (
    <button className="code link" onClick={() => props.onOpen(props.location)}>
      {formatLocation(props.location)}
    </button>
  );
}

export function Backtrace({ calls, onOpen }: { calls: StackFrame[]; onOpen: Open }): ReactNode {
  return (
    <ul className="backtrace" dir="ltr">
      {calls.map((call, depth) => (
        <li key={depth}>
          <span className="code clip">{call.function ?? call.address}</span>
          {call.file && <LocationLink location={call} onOpen={onOpen} />}
        </li>
      ))}
    </ul>
  );
}
