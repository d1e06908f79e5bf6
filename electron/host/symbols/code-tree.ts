/** A tree's code at one moment, with the editor's unsaved texts in place of the disk's. */
import path from 'node:path';
import type { FileQuery } from '../../protocol/symbols.ts';
import { readStamp } from '../platform/file-stamp.ts';
import { isMakefile } from '../toolchain/core/sources.ts';
import { listSourceFiles } from '../workspace/sources.ts';
import { refuseIfTooLarge, type TreeFiles } from '../workspace/tree-files.ts';
import { INDEXED_FILE, type Outline, outlineOf } from './outline.ts';
import { type Found, Resolver } from './resolver.ts';

export interface SourceFile extends Outline {
  readonly text: string;
  readonly lines: readonly string[];
}

const NO_OUTLINE: Outline = { tokens: [], declarations: [], includes: [] };
const NO_FILE: SourceFile = { ...NO_OUTLINE, text: '', lines: [''] };

const isCode = (file: string): boolean =>
  INDEXED_FILE.test(file) || isMakefile(file) || /\.(inc|def)$/i.test(file);

export const isC = (file: string): boolean => /\.[ch]$/.test(file);

export function sourceFile(treePath: string, source: string): SourceFile {
  const text = source.replaceAll('\r\n', '\n');
  const outline = INDEXED_FILE.test(treePath) ? outlineOf(treePath, text) : NO_OUTLINE;
  return { ...outline, text, lines: text.split('\n') };
}

export class CodeTree {
  readonly resolver: Resolver;

  constructor(
    readonly root: string,
    readonly files: ReadonlyMap<string, SourceFile>,
  ) {
    this.resolver = new Resolver(files);
  }

  /** An empty one if there is no such file. */
  file(treePath: string): SourceFile {
    return this.files.get(treePath) ?? NO_FILE;
  }

  /** The index of the name at a position among its file's tokens, or -1. Its end counts as on it. */
  nameAt({ path: file, line, column }: { path: string; line: number; column: number }): number {
    return this.file(file).tokens.findIndex(
      (token) =>
        token.kind === 'name' &&
        token.line === line &&
        column >= token.column &&
        column <= token.column + token.text.length,
    );
  }

  /** The declarations of a name that are outside every function and structure. */
  globals(name: string): Found[] {
    return this.resolver
      .named(name)
      .filter(({ declaration }) => !declaration.block && declaration.space !== 'member');
  }

  isProgram(treePath: string): boolean {
    return this.globals('main').some((each) => each.path === treePath);
  }
}

/** Reads a file again only when it has changed. */
export class CodeReader {
  /** By absolute path, for the tree last asked about. */
  private cache = new Map<string, { stamp: string; file: SourceFile }>();

  async read(tree: TreeFiles, query: Partial<FileQuery> = {}): Promise<CodeTree> {
    const texts = new Map(query.unsaved?.map((each) => [each.path, each.text]));
    if (query.path !== undefined && query.text !== undefined) texts.set(query.path, query.text);
    for (const [treePath, text] of texts) refuseIfTooLarge(treePath, text.length);

    const files = await this.readDisk(tree);
    for (const [treePath, text] of texts) {
      if (isCode(treePath) && files.get(treePath)?.text !== text)
        files.set(treePath, sourceFile(treePath, text));
    }
    return new CodeTree(tree.root, files);
  }

  private async readDisk(tree: TreeFiles): Promise<Map<string, SourceFile>> {
    const cache: typeof this.cache = new Map();
    const readOne = async (treePath: string): Promise<[string, SourceFile]> => {
      const absolute = path.join(tree.root, treePath);
      const stamp = await readStamp(absolute);
      let known = this.cache.get(absolute);
      if (known?.stamp !== stamp) {
        // What the editor cannot open is not indexed.
        const read = await tree.read(treePath).catch(() => undefined);
        known = { stamp, file: sourceFile(treePath, read?.text ?? '') };
      }
      cache.set(absolute, known);
      return [treePath, known.file];
    };
    const paths = await listSourceFiles(await tree.settledRoot());
    const files = new Map(await Promise.all(paths.filter(isCode).map(readOne)));
    this.cache = cache;
    return files;
  }
}
