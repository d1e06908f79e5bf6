import { type ReactNode, useEffect, useRef, useState } from 'react';
import type { EntryKind } from '../../electron/protocol/workspace.ts';
import { folderOf, nameOf } from '../core/index.ts';
import { type CloseDialog, Dialog, showDialog, useAsyncAction } from '../core/ui/index.ts';
import { openFile } from '../editor/store.ts';
import { messages } from './messages.ts';
import { createEntry, renameEntry, useFiles } from './store.ts';

interface PathDialogProps {
  title: string;
  action: string;
  initial: string;
  apply: (path: string) => Promise<void>;
  close: CloseDialog<string>;
}

function PathDialog({ title, action, initial, apply, close }: PathDialogProps): ReactNode {
  const [text, setText] = useState(initial);
  const { busy, failure, perform } = useAsyncAction();
  const input = useRef<HTMLInputElement>(null);
  useEffect(() => {
    // Select the name, without its folder or its extension.
    const start = initial.lastIndexOf('/') + 1;
    const dot = initial.lastIndexOf('.');
    input.current?.setSelectionRange(start, dot > start ? dot : initial.length);
  }, [initial]);

  const submit = async (): Promise<void> => {
    const path = text
      .trim()
      .replaceAll('\\', '/')
      .replace(/^(\.\/)+/, '')
      .replace(/\/+/g, '/');
    if (!nameOf(path)) throw new Error(messages.nameMissing);
    await apply(path);
    close(path);
  };

  return (
    <Dialog title={title} onSubmit={() => perform(submit)} submit={{ label: action, busy }}>
      <p className="soft">{messages.pathHint}</p>
      <input
        ref={input}
        className="field code"
        aria-label={messages.path}
        value={text}
        maxLength={1024}
        spellCheck={false}
        data-autofocus
        onChange={(event) => setText(event.target.value)}
      />
      {failure}
    </Dialog>
  );
}

/** Offers the folder that the tree's cursor is on or in. */
export async function askToCreate(kind: EntryKind): Promise<void> {
  const { entries, cursor } = useFiles.getState();
  const entry = entries.find((each) => each.path === cursor);
  const folder = entry?.kind === 'folder' ? entry.path : folderOf(entry?.path ?? '');
  const created = await showDialog<string>((close) => (
    <PathDialog
      title={kind === 'file' ? messages.newFile : messages.newFolder}
      action={messages.create}
      initial={folder && `${folder}/`}
      apply={(path) => createEntry(path, kind)}
      close={close}
    />
  ));
  if (created && kind === 'file') await openFile(created);
}

export async function askToRename(from: string): Promise<void> {
  await showDialog<string>((close) => (
    <PathDialog
      title={messages.renameTitle(nameOf(from))}
      action={messages.rename}
      initial={from}
      apply={(to) => renameEntry(from, to)}
      close={close}
    />
  ));
}
