import type { TextFile } from '../../electron/protocol/workspace.ts';
import { request } from '../core/index.ts';
import { FileSync } from './file-sync.ts';
import { languageOf } from './languages/language.ts';
import { monaco } from './monaco.ts';
import { orientPersianComments } from './persian-comments.ts';
import { restoreHistory, stashHistory } from './undo-history.ts';

let nextId = 0;

/** A file in a tab: its text, its undo history, its scroll position and its sync with the disk. */
export class OpenFile {
  readonly id = nextId++;
  readonly model: monaco.editor.ITextModel;
  readonly sync: FileSync;
  /** A read-only text from the machine's build, never synced with the disk. */
  readonly asBuilt: boolean;
  path: string;
  viewState: monaco.editor.ICodeEditorViewState | null = null;
  position: monaco.IPosition = { lineNumber: 1, column: 1 };

  constructor(path: string, file: TextFile, onStatus: () => void, asBuilt = false) {
    this.asBuilt = asBuilt;
    this.path = path;
    this.model = monaco.editor.createModel(file.text, languageOf(path));
    this.model.setEOL(monaco.editor.EndOfLineSequence.LF);
    if (!asBuilt) restoreHistory(path, this.model);
    orientPersianComments(this.model);
    this.chooseIndentation();
    this.sync = new FileSync(
      file,
      {
        read: async () => (asBuilt ? file : request('files.read', { path: this.path })),
        write: (text, revision) => request('files.write', { path: this.path, text, revision }),
      },
      { getText: () => this.model.getValue(), replaceText: (text) => this.replaceText(text) },
      onStatus,
    );
    this.model.onDidChangeContent(() => this.sync.edited());
  }

  moveTo(path: string): void {
    this.path = path;
    monaco.editor.setModelLanguage(this.model, languageOf(path));
    this.chooseIndentation();
  }

  /** For when the page is going. */
  stash(): void {
    this.sync.dispose();
    if (!this.asBuilt) stashHistory(this.path, this.model);
  }

  dispose(): void {
    this.sync.dispose();
    this.model.dispose();
  }

  private chooseIndentation(): void {
    // A recipe line must start with a real tab; xv6's C is indented by two spaces.
    if (languageOf(this.path) !== 'makefile') this.model.detectIndentation(true, 2);
    else this.model.updateOptions({ insertSpaces: false, tabSize: 4, indentSize: 4 });
  }

  /** Replaces only the lines that differ, so that the cursor and markers elsewhere stay put. */
  private replaceText(text: string): void {
    const old = this.model.getValue();
    const shorter = Math.min(old.length, text.length);
    let head = 0;
    while (head < shorter && old[head] === text[head]) head++;
    while (head > 0 && old[head - 1] !== '\n') head--;
    let tail = 0;
    while (tail < shorter - head && old.at(-1 - tail) === text.at(-1 - tail)) tail++;
    while (tail > 0 && old.at(-tail) !== '\n') tail--;

    const range = monaco.Range.fromPositions(
      this.model.getPositionAt(head),
      this.model.getPositionAt(old.length - tail),
    );
    const edit = { range, text: text.slice(head, text.length - tail) };
    this.model.pushStackElement();
    this.model.pushEditOperations(null, [edit], () => null);
    this.model.pushStackElement();
  }
}
