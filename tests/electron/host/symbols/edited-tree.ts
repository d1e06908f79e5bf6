import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { CodeReader } from '../../../../electron/host/symbols/code-tree.ts';
import { afterEdits } from '../../../../electron/host/symbols/edits.ts';
import { symbolHandlers } from '../../../../electron/host/symbols/handlers.ts';
import { TreeFiles } from '../../../../electron/host/workspace/tree-files.ts';
import type { Problem, TextEdit } from '../../../../electron/protocol/symbols.ts';

/** A tree in an editor that never saves, so that tests can share the one on the disk. */
export class EditedTree {
  readonly texts = new Map<string, string>();
  /** What an exam's policy allows. */
  hints: number | undefined;
  make: string[] = [];
  private readonly reader = new CodeReader();
  private readonly files: TreeFiles;
  private readonly handlers: ReturnType<typeof symbolHandlers>;

  constructor(readonly root: string) {
    this.files = new TreeFiles(root);
    this.handlers = symbolHandlers(
      () => this.files,
      () => this.hints,
      () => this.make,
    );
  }

  private get unsaved() {
    return [...this.texts].map(([file, text]) => ({ path: file, text }));
  }

  read(file: string) {
    const onDisk = path.join(this.root, file);
    return this.texts.get(file) ?? (existsSync(onDisk) ? readFileSync(onDisk, 'utf8') : '');
  }

  edit(file: string, from: string | RegExp, to: string) {
    const text = this.read(file).replace(from, to);
    if (text === this.read(file)) throw new Error(`${file} does not contain ${from}`);
    this.texts.set(file, text);
  }

  /** The location of the `|` in some text of a file. */
  at(file: string, marked: string) {
    const start = this.read(file).indexOf(marked.replace('|', ''));
    if (start < 0) throw new Error(`${file} does not contain ${marked}`);
    const lines = this.read(file)
      .slice(0, start + marked.indexOf('|'))
      .split('\n');
    return { path: file, line: lines.length, column: lines.at(-1)!.length + 1 };
  }

  async ask(name: string, params: object) {
    return this.handlers[`symbols.${name}`]({ ...params, unsaved: this.unsaved });
  }

  async problems(file: string): Promise<Problem[]> {
    return (await this.ask('problems', { path: file })).problems;
  }

  /** Returns the lines that the edits add, each after its file's name. */
  async apply(edits: TextEdit[]) {
    const tree = afterEdits(await this.reader.read(this.files, { unsaved: this.unsaved }), edits);
    return [...new Set(edits.map((edit) => edit.path))].flatMap((file) => {
      const old = this.read(file).split(/\r?\n/);
      this.texts.set(file, tree.file(file).text);
      return tree
        .file(file)
        .lines.flatMap((line) => (old.includes(line) ? [] : `${file}: ${line}`));
    });
  }

  /** Takes the first quick fix of a file's first problem. */
  async fix(file: string) {
    const [problem] = await this.problems(file);
    return this.apply(problem.fixes![0].edits);
  }
}
