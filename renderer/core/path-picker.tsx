import { ArrowUp, FileArchive, FileText, Film, Folder, House } from 'lucide-react';
import { type ReactNode, useEffect, useEffectEvent, useState } from 'react';
import type { Params } from '../../electron/protocol/api.ts';
import { RECORDING_EXTENSION } from '../../electron/protocol/debug.ts';
import { messageOf } from '../../electron/protocol/errors.ts';
import { ROSTER_EXTENSIONS } from '../../electron/protocol/grading.ts';
import { REPORT_EXTENSIONS } from '../../electron/protocol/hand-in.ts';
import { TRACE_EXTENSION } from '../../electron/protocol/processor.ts';
import type { FolderListing } from '../../electron/protocol/workspace.ts';
import { request } from './connection.ts';
import { baseName, joinHostPath } from './host-paths.ts';
import { useWorkspace } from './lab-state.ts';
import { Latest } from './latest.ts';
import { messages } from './messages.ts';
import { showErrors } from './show-errors.ts';
import { Button, EmptyState, IconButton, Notice } from './ui/controls.tsx';
import { CancelButton, type CloseDialog, confirm, Dialog, showDialog } from './ui/dialog.tsx';
import { RowList } from './ui/row-list.tsx';

const { picker } = messages;

type Kind = Params<'dialog.pick'>['kind'];

const ICONS = { folder: Folder, zip: FileArchive, file: FileText };
const EXTENSIONS: Record<Kind, string[]> = {
  folder: [],
  zip: ['zip'],
  course: ['json'],
  report: REPORT_EXTENSIONS,
  roster: ROSTER_EXTENSIONS,
  recording: [RECORDING_EXTENSION],
  newRecording: [RECORDING_EXTENSION],
  newTrace: [TRACE_EXTENSION],
};

const isNewFile = (kind: Kind): boolean => kind === 'newRecording' || kind === 'newTrace';

function isChoosable(path: string, kind: Kind): boolean {
  if (kind === 'folder') return path !== '';
  return EXTENSIONS[kind].some((extension) => path.toLowerCase().endsWith(`.${extension}`));
}

function newFilePath({ path, entries }: FolderListing, kind: Kind): string {
  for (let number = 1; ; number++) {
    const name = `${picker.recordingName(number)}.${EXTENSIONS[kind][0]}`;
    if (!entries.some((entry) => entry.name === name)) return joinHostPath(path, name);
  }
}

/** Asks before a file replaces another, as a system's dialog would. */
async function confirmOverwrite(path: string, kind: Kind): Promise<boolean> {
  const name = baseName(path);
  const folder = { path: path.slice(0, -name.length) || '.' };
  const others =
    kind === 'newRecording'
      ? await request('recording.list', folder)
      : (await request('folders.list', { ...folder, extensions: EXTENSIONS[kind] })).entries;
  if (!others.some((other) => other.name.toLowerCase() === name.toLowerCase())) return true;
  return confirm({ ...picker.replace, title: picker.replace.title(name) });
}

/** The next picker starts where the last one was. */
let lastFolder: string | null = null;

function PathPicker(props: { kind: Kind; title: string; close: CloseDialog<string> }): ReactNode {
  const { kind, close } = props;
  const [listing, setListing] = useState<FolderListing | null>(null);
  const [text, setText] = useState('');
  const [failure, setFailure] = useState<string | null>(null);
  /** A slow listing must not undo a later visit or keystroke. */
  const [visits] = useState(() => new Latest());

  const visit = (path: string | null): void => {
    const isLatest = visits.begin();
    request('folders.list', { path, extensions: EXTENSIONS[kind] }).then(
      (found) => {
        if (!isLatest()) return;
        lastFolder = found.path;
        setListing(found);
        setText(isNewFile(kind) ? newFilePath(found, kind) : found.path);
        setFailure(null);
      },
      (error: unknown) => setFailure(messageOf(error)),
    );
  };
  const visitOnOpening = useEffectEvent(() => visit(lastFolder));
  useEffect(() => visitOnOpening(), []);

  const path = text.trim();
  const choosable = isChoosable(path, kind);
  const rows = (listing?.entries ?? []).map((entry) => ({ ...entry, key: entry.path }));
  const choose = async (): Promise<void> => {
    if (!isNewFile(kind) || (await confirmOverwrite(path, kind))) close(path);
  };

  return (
    <Dialog
      title={props.title}
      shape="wide"
      // Enter goes to a folder that was typed, and chooses the one that is already listed.
      onSubmit={() =>
        choosable && (kind !== 'folder' || path === listing?.path)
          ? showErrors(choose())
          : visit(path || null)
      }
      footer={
        <>
          <CancelButton />
          <Button tone="primary" disabled={!choosable} onClick={() => showErrors(choose())}>
            {picker.choose[kind]}
          </Button>
        </>
      }
    >
      <div className="field-row">
        <IconButton
          icon={ArrowUp}
          label={picker.up}
          aria-disabled={!listing?.parent}
          onClick={() => listing?.parent && visit(listing.parent)}
        />
        <IconButton icon={House} label={picker.home} onClick={() => visit(null)} />
        <input
          className="field code"
          aria-label={picker.location}
          spellCheck={false}
          data-autofocus
          value={text}
          onChange={(event) => {
            visits.cancel();
            setText(event.target.value);
          }}
        />
      </div>
      <div className="picker-list">
        {failure && <Notice severity="error">{failure}</Notice>}
        <RowList
          role="listbox"
          label={picker.entries}
          rows={rows}
          selectedKey={path}
          onKey={(event) => event.key === 'Backspace' && listing?.parent && visit(listing.parent)}
          onActivate={(entry) => {
            if (entry.kind === 'folder') visit(entry.path);
            else if (entry.path === path) showErrors(choose());
            else setText(entry.path);
          }}
        >
          {(entry) => {
            const isRecording = entry.kind === 'file' && isChoosable(entry.name, 'recording');
            const Icon = isRecording ? Film : ICONS[entry.kind];
            return (
              <>
                <Icon className="soft" />
                <bdi className="clip">{entry.name}</bdi>
              </>
            );
          }}
        </RowList>
        {listing && rows.length === 0 && <EmptyState title={picker.nothingHere[kind]} />}
      </div>
    </Dialog>
  );
}

/** The system's own dialog where there is one. Null when the user cancels. */
export function pickPath(kind: Kind, title: string): Promise<string | null> {
  if (useWorkspace.getState().nativeDialogs) return request('dialog.pick', { kind, title });
  return showDialog<string>((close) => <PathPicker kind={kind} title={title} close={close} />);
}
