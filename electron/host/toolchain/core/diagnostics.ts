/** Reads what Clang, GCC, their assemblers and their linkers print, into one form. */
import path from 'node:path';
import type { Diagnostic } from '../../../protocol/build.ts';
import { diagnostic } from './errors.ts';
import { LIMITS } from './limits.ts';
import type { Files } from './sources.ts';

const MAX_LINE_LENGTH = 2000;
const COMPILER = /^([^\s:][^:]*):(\d+):(?:(\d+):)? (?:fatal )?(error|warning|note): (.*)$/i;
const TOOL =
  /^(?:\S*[/-])?(?:ld\.lld|zig|clang|cc1|gcc|ld|as)(?:\.exe)?: (?:fatal )?(?:(error|warning): )?(.*)$/;
const GNU_SYMBOL = /(undefined reference to|multiple definition of) [`']([^']+)'/;
const LLD_SYMBOL = /^(undefined|duplicate) (?:hidden )?symbol: (.*)$/;
const LLD_LOCATION = /^>>> (?:referenced by|defined at) (?:.*\((.*):(\d+)\)|(.*):(\d+))$/;
/** Lines that only introduce another, or that are about the tools rather than the tree. */
const NOISE = /in function [`']|more undefined references|segment with RWX|too many errors/;

/** The tree's own name for a file that a tool mentions, perhaps with a folder of its own before it. */
function inTree(name: string, files: Files): string | null {
  const parts = path.posix.normalize(name.replaceAll('\\', '/')).split('/');
  const candidates = parts.map((_, at) => parts.slice(at).join('/'));
  return candidates.find((candidate) => files.has(candidate)) ?? null;
}

const splitFiles = new WeakMap<Buffer, string[]>();

function sourceLine(files: Files, file: string | null, line: number): string | undefined {
  const bytes = file === null ? undefined : files.get(file);
  if (!bytes) return undefined;
  const lines = splitFiles.get(bytes) ?? bytes.toString().split('\n');
  splitFiles.set(bytes, lines);
  return lines[line - 1]?.slice(0, MAX_LINE_LENGTH);
}

/** A linker knows no column, and in optimised code may be off by a line, so search for the symbol. */
function symbolError(
  problem: string,
  symbol: string,
  [name, number]: [string | undefined, string | undefined],
  files: Files,
): Diagnostic {
  const file = inTree(name ?? '', files);
  const near = Number(number);
  const error = { severity: 'error', message: `${problem} '${symbol}'` } as const;
  if (file === null || !(near > 0)) return { file, line: null, column: null, ...error };
  for (const line of [0, 1, -1, 2, -2, 3, -3].map((distance) => near + distance)) {
    const at = line > 0 ? (sourceLine(files, file, line)?.indexOf(symbol) ?? -1) : -1;
    if (at >= 0) return { file, line, column: at + 1, ...error };
  }
  return { file, line: near, column: null, ...error };
}

function lldSymbolErrors(match: string[], following: string[], files: Files): Diagnostic[] {
  const [, kind, symbol] = match;
  const end = following.findIndex((line) => !line.startsWith('>>>'));
  const locations = following
    .slice(0, end < 0 ? undefined : end)
    .map((line) => LLD_LOCATION.exec(line))
    .filter((location) => location !== null)
    .map((location): [string, string] => [location[1] ?? location[3], location[2] ?? location[4]]);
  const problem = kind === 'undefined' ? 'undefined reference to' : 'multiple definition of';
  const reported = kind === 'undefined' ? locations : locations.slice(-1);
  if (reported.length === 0) return [symbolError(problem, symbol, [undefined, undefined], files)];
  return reported.map((location) => symbolError(problem, symbol, location, files));
}

function compilerMessage(match: string[], files: Files): Diagnostic {
  const [, name, number, byte, level, message] = match;
  const file = inTree(name, files);
  const line = file === null ? null : Number(number);
  // Compilers count bytes, but editors count characters, and Persian letters take two bytes.
  const text = byte ? sourceLine(files, file, Number(number)) : undefined;
  const column =
    text === undefined ? null : Buffer.from(text).toString('utf8', 0, Number(byte) - 1).length + 1;
  const severity = level.toLowerCase() as Diagnostic['severity'];
  return { file, line, column, severity, message };
}

function parseLine(lines: string[], at: number, files: Files): Diagnostic[] {
  const line = lines[at];
  const compiler = COMPILER.exec(line);
  if (compiler) return [compilerMessage(compiler, files)];
  if (NOISE.test(line)) return [];
  const gnu = GNU_SYMBOL.exec(line);
  if (gnu) {
    const location = /([^:\s][^:]*):(?:(\d+)(?::\(.*\))?|\(.*\)): $/.exec(line.slice(0, gnu.index));
    return [symbolError(gnu[1], gnu[2], [location?.[1], location?.[2]], files)];
  }

  const tool = TOOL.exec(line.replace(/^(\S*ld):(?=\S)/, '$1: '));
  if (!tool) return [];
  const [, severity = 'error', message] = tool;
  const lld = LLD_SYMBOL.exec(message);
  if (lld) return lldSymbolErrors(lld, lines.slice(at + 1, at + 20), files);
  const [, name = '', number, rest] = /^([^:]+):(\d+): (.*)$/.exec(message) ?? [];
  const file = inTree(name, files);
  const level = severity as Diagnostic['severity'];
  if (file === null) return [diagnostic(level, message)];
  return [diagnostic(level, rest, { file, line: Number(number) })];
}

export function parseDiagnostics(output: string, files: Files): Diagnostic[] {
  const lines = output.split(/\r?\n/).map((line) => line.slice(0, MAX_LINE_LENGTH));
  const found: Diagnostic[] = [];
  for (let at = 0; at < lines.length && found.length < LIMITS.diagnostics; at++) {
    for (const item of parseLine(lines, at, files)) {
      // For inline assembly, only the note that follows the error says where it is.
      const last = found.at(-1);
      if (item.severity !== 'note') found.push(item);
      else if (last?.file === null)
        found[found.length - 1] = { ...item, severity: last.severity, message: last.message };
      else if (item.file !== null) found.push(item);
    }
  }
  return found;
}

/** Drops repeats, as from a header that many files include. Over the limit, errors come first. */
export function distinct(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const key = (d: Diagnostic): string => [d.file, d.line, d.column, d.severity, d.message].join();
  const all = [...new Map(diagnostics.map((item) => [key(item), item])).values()];
  if (all.length > LIMITS.diagnostics) {
    all.sort((a, b) => Number(b.severity === 'error') - Number(a.severity === 'error'));
  }
  return all.slice(0, LIMITS.diagnostics);
}

export function hasError(diagnostics: readonly Diagnostic[]): boolean {
  return diagnostics.some(({ severity }) => severity === 'error');
}
