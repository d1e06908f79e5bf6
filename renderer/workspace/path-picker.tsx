import { ArrowUp, FileArchive, Folder, House } from 'lucide-react';
import { type ReactNode, useEffect, useEffectEvent, useRef, useState } from 'react';
import { messageOf } from '../../electron/protocol/errors.ts';
import type { FolderListing } from '../../electron/protocol/workspace.ts';
import { request } from '../lab/connection.ts';
import { Button, EmptyState, IconButton, Notice } from '../ui/controls.tsx';
import { CancelButton, type CloseDialog, Dialog, showDialog } from '../ui/dialog.tsx';
import { RowList } from '../ui/row-list.tsx';
import { useWorkspace } from './store.ts';
import { strings } from './strings.ts';

type Kind = 'folder' | 'zip';

/** The next picker starts where the last one was. */
let lastFolder: string | null = null;

function PathPicker(props: { kind: Kind; title: string; close: CloseDialog<string> }): ReactNode {
  const { kind, close } = props;
  const [listing, setListing] = useState<FolderListing | null>(null);
  const [text, setText] = useState('');
  const [failure, setFailure] = useState<string | null>(null);
  /** Counts visits and keystrokes, so that a slow listing does not undo either. */
  const turn = useRef(0);

  const visit = (path: string | null): void => {
    const mine = ++turn.current;
    request('folders.list', { path }).then(
      (found) => {
        if (turn.current !== mine) return;
        lastFolder = found.path;
        setListing(found);
        setText(found.path);
        setFailure(null);
      },
      (error: unknown) => setFailure(messageOf(error)),
    );
  };
  const visitOnOpening = useEffectEvent(() => visit(lastFolder));
  useEffect(() => visitOnOpening(), []);

  const path = text.trim();
  const choosable = kind === 'zip' ? /\.zip$/i.test(path) : path !== '';
  const rows = (listing?.entries ?? [])
    .filter((entry) => entry.kind === 'folder' || kind === 'zip')
    .map((entry) => ({ ...entry, key: entry.path }));

  return (
    <Dialog
      title={props.title}
      shape="wide"
      onCancel={() => close(null)}
      // Enter goes to a folder that was typed, and chooses the one that is on show.
      onSubmit={() =>
        choosable && (kind === 'zip' || path === listing?.path) ? close(path) : visit(path || null)
      }
      footer={
        <>
          <CancelButton onClick={() => close(null)} />
          <Button tone="primary" disabled={!choosable} onClick={() => close(path)}>
            {kind === 'zip' ? strings.chooseZip : strings.chooseFolder}
          </Button>
        </>
      }
    >
      <div className="field-row">
        <IconButton
          icon={ArrowUp}
          label={strings.up}
          aria-disabled={!listing?.parent}
          onClick={() => listing?.parent && visit(listing.parent)}
        />
        <IconButton icon={House} label={strings.home} onClick={() => visit(null)} />
        <input
          className="field code"
          aria-label={strings.location}
          spellCheck={false}
          data-autofocus
          value={text}
          onChange={(event) => {
            turn.current++;
            setText(event.target.value);
          }}
        />
      </div>
      <div className="picker-list">
        {failure && <Notice severity="error">{failure}</Notice>}
        <RowList
          role="listbox"
          label={strings.entries}
          rows={rows}
          selectedKey={path}
          onKey={(event) => event.key === 'Backspace' && listing?.parent && visit(listing.parent)}
          onActivate={(entry) => {
            if (entry.kind === 'folder') visit(entry.path);
            else if (entry.path === path) close(path);
            else setText(entry.path);
          }}
        >
          {(entry) => (
            <>
              {entry.kind === 'zip' ? (
                <FileArchive className="soft" />
              ) : (
                <Folder className="soft" />
              )}
              <bdi className="clip">{entry.name}</bdi>
            </>
          )}
        </RowList>
        {listing && rows.length === 0 && (
          <EmptyState title={kind === 'zip' ? strings.noZips : strings.noFolders} />
        )}
      </div>
    </Dialog>
  );
}

/** The system's own dialog where there is one. Null when the user cancels. */
export function pickPath(kind: Kind, title: string): Promise<string | null> {
  if (useWorkspace.getState().nativeDialogs) return request('dialog.pick', { kind, title });
  return showDialog<string>((close) => <PathPicker kind={kind} title={title} close={close} />);
}
