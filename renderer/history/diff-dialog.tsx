import { ArrowDown, ArrowUp, FileQuestion, SquarePen, Undo2 } from 'lucide-react';
import { type ReactNode, useEffect, useState } from 'react';
import type { Result } from '../../electron/protocol/api.ts';
import type { Comparison, Side, Version } from '../../electron/protocol/history.ts';
import { request, useRequest } from '../core/index.ts';
import {
  Button,
  type CloseDialog,
  Dialog,
  EmptyState,
  IconButton,
  Notice,
  RowList,
  showDialog,
} from '../core/ui/index.ts';
import { DiffView } from '../editor/diff-view.tsx';
import { mapLine } from '../editor/line-map.ts';
import type { monaco } from '../editor/monaco.ts';
import { openFile, saveAll } from '../editor/store.ts';
import { labelKindFor, restore } from './actions.ts';
import { FileLabel, type ListedFile } from './file-label.tsx';
import { messages } from './messages.ts';

interface DiffRequest {
  title: string;
  comparison: Comparison;
  /** What a file is restored to. */
  version: Version;
  files: readonly ListedFile[];
  first: string;
  /** The diff opens at the change that is nearest to this line. */
  line?: number;
  /** If it is given, the change at the cursor can be undone. */
  revert?: (change: Change, before: string, after: string) => void;
}

type Editor = monaco.editor.IStandaloneDiffEditor;
type Change = monaco.editor.ILineChange;
type Choice =
  | { action: 'revert'; change: Change; before: string; after: string }
  | { path: string; action: 'restore' }
  | { path: string; action: 'edit'; line: number; text: string };

const textOf = (side: Side): string => (side.kind === 'text' ? side.text : '');

/** Why two sides are not shown, if they are not. */
function whyNotShown({ before, after }: Result<'history.compare'>): string | undefined {
  for (const side of [after, before]) {
    if (side.kind === 'binary' || side.kind === 'huge') return messages[side.kind](side.size);
  }
  if (textOf(before) !== textOf(after)) return undefined;
  return before.kind === after.kind ? messages.sameText : messages.emptyFile;
}

function changeNear(editor: Editor | null, line: number): Change | undefined {
  const distance = ({
    modifiedStartLineNumber: start,
    modifiedEndLineNumber: end,
  }: Change): number => Math.max(start - line, line - (end || start), 0);
  return editor
    ?.getLineChanges()
    ?.toSorted((a, b) => distance(a) - distance(b))
    .at(0);
}

/** Puts the cursor on the change near `line` once Monaco has found it, and counts the changes. */
function useChangeCount(editor: Editor | null, line = 0): number {
  const [count, setCount] = useState(0);
  useEffect(() => {
    const listener = editor?.onDidUpdateDiff(() => {
      const changes = editor.getLineChanges() ?? [];
      setCount(changes.length);
      const lineNumber = Math.max(1, changeNear(editor, line)?.modifiedStartLineNumber ?? 1);
      editor.setPosition({ lineNumber, column: 1 });
      // The unchanged lines are folded after this event.
      if (line > 0) requestAnimationFrame(() => editor.revealLineInCenter(lineNumber));
    });
    return () => {
      listener?.dispose();
      setCount(0);
    };
  }, [editor, line]);
  return count;
}

function DiffDialog(props: DiffRequest & { close: CloseDialog<Choice> }): ReactNode {
  const { title, comparison, files, close } = props;
  const [path, setPath] = useState(props.first);
  const [editor, setEditor] = useState<Editor | null>(null);
  const count = useChangeCount(editor, props.line);
  const { value, failure, loading } = useRequest('history.compare', { comparison, path }, null);
  const sides = loading ? null : value;
  const notShown = sides && whyNotShown(sides);
  const kind = labelKindFor(comparison, props.version);
  const [before, after] = messages.sides[kind];

  const goTo = (target: 'next' | 'previous'): void => {
    editor?.goToDiff(target);
    editor?.getModifiedEditor().focus();
  };
  const edit = (): void =>
    close({
      path,
      action: 'edit',
      line: editor?.getPosition()?.lineNumber ?? 1,
      text: sides ? textOf(sides.after) : '',
    });
  const revert = (): void => {
    const change = changeNear(editor, editor?.getPosition()?.lineNumber ?? 1);
    if (change && sides)
      close({ action: 'revert', change, before: textOf(sides.before), after: textOf(sides.after) });
  };
  return (
    <Dialog title={title} shape="full">
      <div className="differences">
        <RowList
          role="listbox"
          label={messages.files}
          rows={files.map((file) => ({ ...file, key: file.path, name: file.path }))}
          selectedKey={path}
          cursor={[path, setPath]}
          main
        >
          {(row) => <FileLabel file={row} />}
        </RowList>
        <div className="differences-file">
          <div className="history-bar">
            <strong className="code clip">{path}</strong>
            <span className="soft push" role="status">
              {count > 0 && messages.changeCount(count)}
            </span>
            <IconButton
              icon={ArrowUp}
              label={messages.previousChange}
              disabled={count === 0}
              onClick={() => goTo('previous')}
            />
            <IconButton
              icon={ArrowDown}
              label={messages.nextChange}
              disabled={count === 0}
              onClick={() => goTo('next')}
            />
            <Button icon={SquarePen} disabled={sides?.after.kind !== 'text'} onClick={edit}>
              {messages.openInEditor}
            </Button>
            {props.revert && (
              <Button disabled={count === 0} onClick={revert}>
                {messages.revertChange}
              </Button>
            )}
            <Button icon={Undo2} onClick={() => close({ path, action: 'restore' })}>
              {messages.restoreThis[kind]}
            </Button>
          </div>
          <div className="differences-sides soft" dir="ltr" hidden={!!notShown}>
            <bdi>{before}</bdi>
            <bdi>{after}</bdi>
          </div>
          {!loading && failure && <Notice severity="error">{failure}</Notice>}
          {notShown && <EmptyState icon={FileQuestion} title={notShown} />}
          {sides && !notShown && (
            <DiffView
              path={path}
              original={textOf(sides.before)}
              modified={textOf(sides.after)}
              onEditor={setEditor}
            />
          )}
        </div>
      </div>
    </Dialog>
  );
}

/** Shows each file's diff, then does what was chosen there. */
export async function showDiff(subject: DiffRequest): Promise<void> {
  await saveAll();
  const choice = await showDialog<Choice>((close) => <DiffDialog {...subject} close={close} />);
  if (choice?.action === 'edit') {
    // The line may have moved since the commit whose diff was shown.
    const { text } = await request('files.read', { path: choice.path });
    await openFile(choice.path, { line: mapLine(choice.text, text, choice.line).line });
  }
  if (choice?.action === 'revert') subject.revert?.(choice.change, choice.before, choice.after);
  if (choice?.action === 'restore') await restore(subject.version, choice.path);
}
