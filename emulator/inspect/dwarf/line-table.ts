import type { ByteReader } from '../byte-reader.ts';
import { AT } from './constants.ts';
import { directString, type Encoding, readForm, readRecord, readVersion } from './forms.ts';
import type { Range } from './ranges.ts';
import type { Unit } from './unit.ts';

/** The code for one piece of a line. It is empty when the compiler left none. */
export interface LineRow extends Range {
  /** Relative to the folder of the build, with forward slashes, unless it lies outside. */
  readonly file: string | null;
  /** 0 for code that belongs to no one line. */
  readonly line: number;
  /** A good place for a breakpoint. */
  readonly statement: boolean;
  readonly prologueEnd: boolean;
}

export interface LineTable {
  /** By the numbers that the unit's entries use. */
  readonly files: readonly (string | null)[];
  readonly rows: readonly LineRow[];
}

const LNS = {
  extended: 0,
  copy: 1,
  advance_pc: 2,
  advance_line: 3,
  set_file: 4,
  negate_stmt: 6,
  const_add_pc: 8,
  fixed_advance_pc: 9,
  set_prologue_end: 10,
} as const;
const LNE = { end_sequence: 1, set_address: 2 } as const;
const LNCT = { path: 1, directory_index: 2 } as const;

interface Header {
  readonly instructionBytes: number;
  readonly defaultStatement: boolean;
  readonly lineBase: number;
  readonly lineRange: number;
  readonly opcodeBase: number;
  readonly operandCounts: Uint8Array;
  readonly files: readonly (string | null)[];
}

export function readLineTable(unit: Unit): LineTable {
  const offset = unit.root.number(AT.stmt_list);
  if (offset === undefined) return { files: [], rows: [] };
  const { body, offsetBytes } = readRecord(unit.sections('.debug_line', offset));
  const version = readVersion(body);
  if (version === 5) body.skip(2);
  const header = readHeader(body.part(body.unsigned(offsetBytes)), unit, { version, offsetBytes });
  const rows: LineRow[] = [];
  while (!body.done) readSequence(body, header, rows);
  return { files: header.files, rows };
}

function readHeader(reader: ByteReader, unit: Unit, encoding: Encoding): Header {
  const instructionBytes = reader.u8();
  if (encoding.version >= 4) reader.skip(1);
  const defaultStatement = reader.u8() !== 0;
  const lineBase = reader.signed(1);
  const lineRange = reader.u8() || reader.fail('has a line range of zero');
  const opcodeBase = reader.u8();
  const operandCounts = reader.take(opcodeBase - 1);

  const root = unit.root.string(AT.comp_dir) ?? '.';
  const files: (string | null)[] = [];
  if (encoding.version === 5) {
    const folders = readPaths(reader, unit, encoding);
    for (const { path, folder } of readPaths(reader, unit, encoding)) {
      files.push(sourcePath(root, folder === 0 ? '.' : (folders.at(folder)?.path ?? '.'), path));
    }
  } else {
    const folders = ['.'];
    for (let path = reader.string(); path; path = reader.string()) folders.push(path);
    files.push(null);
    for (let path = reader.string(); path; path = reader.string()) {
      files.push(sourcePath(root, folders.at(reader.uleb()) ?? '.', path));
      reader.uleb(); // time
      reader.uleb(); // size
    }
  }
  return {
    instructionBytes,
    defaultStatement,
    lineBase,
    lineRange,
    opcodeBase,
    operandCounts,
    files,
  };
}

function readPaths(
  reader: ByteReader,
  unit: Unit,
  encoding: Encoding,
): { path: string; folder: number }[] {
  const columns = Array.from({ length: reader.u8() }, () => [reader.uleb(), reader.uleb()]);
  const length = reader.uleb();
  if (length > reader.end - reader.offset) reader.fail('is truncated');
  return Array.from({ length }, () => {
    const entry = { path: '', folder: 0 };
    for (const [content, form] of columns) {
      const raw = readForm(reader, form, encoding);
      if (content === LNCT.path) entry.path = directString(unit.sections, form, raw) ?? '';
      if (content === LNCT.directory_index && typeof raw === 'number') entry.folder = raw;
    }
    return entry;
  });
}

const ABSOLUTE = /^([a-z]:)?[\\/]/i;

/** The path of `name` in `folder`, relative to `root` if it lies there. */
export function sourcePath(root: string, folder: string, name: string): string {
  const path = normalise(ABSOLUTE.test(name) ? name : `${folder || '.'}/${name}`);
  const prefix = `${normalise(root)}/`;
  return ABSOLUTE.test(root) && path.startsWith(prefix) ? path.slice(prefix.length) : path;
}

function normalise(path: string): string {
  const parts: string[] = [];
  for (const part of path.split(/[\\/]/)) {
    if (part === '..' && parts.length > 0 && parts.at(-1) !== '..') parts.pop();
    else if (part !== '.' && part !== '') parts.push(part);
  }
  return (/^[\\/]/.test(path) ? '/' : '') + parts.join('/');
}

/** Runs the line program to the end of one sequence. */
function readSequence(program: ByteReader, header: Header, rows: LineRow[]): void {
  const { instructionBytes, lineBase, lineRange, opcodeBase } = header;
  let address = 0;
  let file = 1;
  let line = 1;
  let statement = header.defaultStatement;
  let prologueEnd = false;
  let previous = { end: 0 };

  const addRow = (): void => {
    previous.end = address;
    const path = header.files.at(file) ?? null;
    const row = { start: address, end: address, file: path, line, statement, prologueEnd };
    rows.push(row);
    previous = row;
    prologueEnd = false;
  };
  const advance = (opcode: number): void => {
    address += Math.floor((opcode - opcodeBase) / lineRange) * instructionBytes;
  };

  while (!program.done) {
    const opcode = program.u8();
    if (opcode >= opcodeBase) {
      advance(opcode);
      line += lineBase + ((opcode - opcodeBase) % lineRange);
      addRow();
      continue;
    }
    switch (opcode) {
      case LNS.extended: {
        const operation = program.part(program.uleb());
        const code = operation.done ? 0 : operation.u8();
        if (code === LNE.set_address) address = operation.u64();
        if (code !== LNE.end_sequence) break;
        previous.end = address;
        return;
      }
      case LNS.copy:
        addRow();
        break;
      case LNS.advance_pc:
        address += program.uleb() * instructionBytes;
        break;
      case LNS.advance_line:
        line += program.sleb();
        break;
      case LNS.set_file:
        file = program.uleb();
        break;
      case LNS.negate_stmt:
        statement = !statement;
        break;
      case LNS.const_add_pc:
        advance(255);
        break;
      // The usual step on RISC-V, as the linker can patch it after shortening the code.
      case LNS.fixed_advance_pc:
        address += program.u16();
        break;
      case LNS.set_prologue_end:
        prologueEnd = true;
        break;
      default:
        for (let left = header.operandCounts[opcode - 1]; left > 0; left--) program.uleb();
    }
  }
}
