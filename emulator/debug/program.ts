import {
  type DebugInfo,
  type SourceFrame,
  type SourcePosition,
  UNKNOWN_SOURCE,
} from '../inspect/dwarf/debug-info.ts';
import { type LineRow, readLineTable } from '../inspect/dwarf/line-table.ts';
import type { ElfFile } from '../inspect/elf.ts';
import { unlessDamaged } from '../inspect/byte-reader.ts';

/** The source position that is shown for an address. */
export interface ShownPosition extends SourcePosition {
  /** How many inlined calls are left out, since they are only about to begin. */
  readonly hidden: number;
  /** How many calls, inlined ones and the real one, remain. */
  readonly depth: number;
}

/** How many bytes to search back from code that has no line. */
const MAX_LINELESS = 256;

/** The kernel or a user program, and where its lines begin. Damaged DWARF counts as none. */
export class Program {
  readonly elf: ElfFile;
  private knownStatements: Map<number, LineRow[]> | undefined;
  private readonly bodies = new Map<number, number>();

  /** The kernel's `name` is null. */
  constructor(
    readonly name: string | null,
    readonly debug: DebugInfo,
  ) {
    this.elf = debug.elf;
  }

  /** Whether a step by line may end here. */
  startsStatement(address: number): boolean {
    const [innermost] = this.callsAt(address);
    return this.statements.has(address) || beginsAt(innermost, address);
  }

  /** Where the statements of a range of code begin. */
  statementsIn(start: number, end: number): number[] {
    return [...this.statements.keys()].filter((address) => address >= start && address < end);
  }

  /** The active calls at an address, innermost first. There is at least one. */
  callsAt(address: number): SourceFrame[] {
    return unlessDamaged(() => this.debug.framesAt(address)) ?? [UNKNOWN_SOURCE];
  }

  /** Optimised code has several lines at one address: `wanted` is the one that the user asked for. */
  positionAt(address: number, wanted?: SourcePosition): ShownPosition {
    const calls = this.callsAt(address);
    const position = (hidden: number, { file, line }: SourcePosition): ShownPosition => ({
      file,
      line,
      hidden,
      depth: calls.length - hidden,
    });
    const isWanted = (each: SourcePosition): boolean => isSameLine(each, wanted);
    if (wanted && calls.some(isWanted)) return position(calls.findIndex(isWanted), wanted);
    const hidden = calls.findIndex((call) => !beginsAt(call, address));
    const rows = this.statements.get(address) ?? [];
    if (wanted && rows.some(isWanted)) {
      const holder = calls.findIndex(({ file }, index) => index >= hidden && file === wanted.file);
      return position(Math.max(holder, 0), wanted);
    }
    if (hidden > 0) return position(hidden, calls[hidden]);
    return position(0, rows.findLast(({ file }) => file === calls[0].file) ?? calls[0]);
  }

  /** Clang gives no line to code that several lines share. It is shown with the line before it. */
  shownAt(address: number, wanted?: SourcePosition): ShownPosition {
    const position = this.positionAt(address, wanted);
    const start = this.elf.symbolAt(address)?.address ?? address;
    if (position.line !== null || position.file === null) return position;
    const limit = Math.max(start, address - MAX_LINELESS);
    for (let earlier = address - 2; earlier >= limit; earlier -= 2) {
      const { file, line } = this.callsAt(earlier).at(-position.depth) ?? UNKNOWN_SOURCE;
      if (line !== null) return { ...position, file, line };
    }
    return position;
  }

  /** Where the function that starts at `entry` has made its frame and stored its arguments. */
  bodyOf(entry: number): number {
    const known = this.bodies.get(entry);
    if (known !== undefined) return known;
    const size = this.elf.symbolAt(entry)?.size ?? 0;
    const rows = this.statementsIn(entry, entry + size)
      .sort((a, b) => a - b)
      .flatMap((address) => this.statements.get(address) ?? []);
    const body =
      rows.find(({ prologueEnd }) => prologueEnd) ??
      rows.find(({ start, line }) => start > entry || line !== rows[0].line);
    this.bodies.set(entry, body?.start ?? entry);
    return body?.start ?? entry;
  }

  /** Where a breakpoint on a line belongs, if this program has code at or after it. */
  breakpointAt(file: string, line: number): { line: number; addresses: number[] } | undefined {
    const found = unlessDamaged(() => this.debug.addressesOf(file, line));
    if (!found) return undefined;
    const addresses = found.addresses.map((address) => {
      const symbol = this.elf.symbolAt(address);
      return symbol?.kind === 'function' && symbol.address === address
        ? this.bodyOf(address)
        : address;
    });
    const shown = this.positionAt(addresses[0], { file, line: found.line });
    return { line: shown.file === file ? (shown.line ?? found.line) : found.line, addresses };
  }

  private get statements(): Map<number, LineRow[]> {
    if (this.knownStatements) return this.knownStatements;
    const statements = new Map<number, LineRow[]>();
    const rows = unlessDamaged(() => this.debug.units.flatMap((unit) => readLineTable(unit).rows));
    for (const row of rows ?? []) {
      if (row.line > 0 && (row.statement || row.prologueEnd))
        statements.set(row.start, [...(statements.get(row.start) ?? []), row]);
    }
    return (this.knownStatements = statements);
  }
}

function beginsAt({ function: called }: SourceFrame, address: number): boolean {
  return (
    called?.inlined === true && Math.min(...called.ranges.map(({ start }) => start)) === address
  );
}

export function isSameLine(one?: SourcePosition, other?: SourcePosition): boolean {
  return one?.line === other?.line && one?.file === other?.file;
}

export function isAssembly({ file }: SourcePosition): boolean {
  return file !== null && /\.s$/i.test(file);
}
