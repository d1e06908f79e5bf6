import { ByteReader } from '../byte-reader.ts';
import type { ElfFile } from '../elf.ts';
import { CallFrames } from './call-frames.ts';
import { AT, TAG } from './constants.ts';
import {
  evaluate,
  evaluateNumber,
  type ExpressionContext,
  MAX_CONSTANT_BYTES,
  NO_CONTEXT,
  type Piece,
} from './expression.ts';
import { debugSections } from './forms.ts';
import { type LineRow, type LineTable, readLineTable, sourcePath } from './line-table.ts';
import { codeRanges, covers, expressionAt, type Range } from './ranges.ts';
import { type CType, definedTypeName, TypeReader } from './types.ts';
import { type Entry, readUnits, type Unit } from './unit.ts';

export interface SourcePosition {
  readonly file: string | null;
  readonly line: number | null;
}

export interface Variable {
  readonly name: string;
  readonly type: CType;
  /** The line that declares it. */
  readonly line: number | null;
  readonly isParameter: boolean;
  /** Whether it has one place in its function's stack frame, as in code that is not optimised. */
  readonly isInFrame: boolean;
  readonly isStatic: boolean;
  /** Where it is while the code at `address` runs. */
  locate(address: number, context: ExpressionContext): Piece[];
}

/** A variable that lasts for the whole run, whether `static` or not. */
export interface Global extends Variable {
  /** Null when the compiler split it up or removed it. */
  readonly address: number | null;
  /** The source file compiled, which tells statics of the same name apart. */
  readonly unit: string;
  /** For a `static` inside a function. */
  readonly function: string | null;
}

/** A function's own code, or a copy of it that was inlined in another. */
interface FunctionInfo {
  readonly name: string;
  readonly ranges: readonly Range[];
  readonly inlined: boolean;
  readonly unit: string;
}

/** One of the active calls at an address, and the line that it has reached. */
export interface SourceFrame extends SourcePosition {
  readonly function: FunctionInfo | null;
  /** Its parameters and the locals in scope, the outermost first. */
  variables(): Variable[];
}

/** `DW_OP_fbreg`, and `DW_OP_breg2`, which counts from `sp`. */
const FRAME_OPERATIONS = [0x91, 0x72];

export const UNKNOWN_SOURCE: SourceFrame = {
  file: null,
  line: null,
  function: null,
  variables: () => [],
};

/**
 * A program's DWARF, versions 2 to 5. Nothing is read before it is asked for, so every method can
 * throw a `FormatError`. A program without debug information gives empty answers.
 */
export class DebugInfo {
  readonly callFrames: CallFrames;
  private readonly types = new TypeReader((name) => this.typeEntry(name));
  private readonly lineTables = new Map<Unit, LineTable>();
  private readonly ranges = new Map<Entry, Range[]>();
  private readonly frames = new Map<number, SourceFrame[]>();
  private knownUnits: Unit[] | undefined;
  private readonly knownGlobals = new Map<Unit, Global[]>();
  private readonly typeEntries = new Map<Unit, Map<string | undefined, Entry>>();

  constructor(readonly elf: ElfFile) {
    this.callFrames = new CallFrames(elf);
  }

  get units(): readonly Unit[] {
    return (this.knownUnits ??= readUnits(debugSections(this.elf)));
  }

  /** The unit that holds a function. Searching only that unit avoids reading the others. */
  unitOf(functionName: string): Unit | undefined {
    const address = this.elf.symbol(functionName)?.address ?? -1;
    const holds = (entry: Entry): boolean => covers(this.rangesOf(entry), address);
    return this.units.find(({ root }) => holds(root)) ?? this.scopesAt(address).at(0)?.unit;
  }

  /** A type by its C name, such as `struct proc` or `pte_t`. */
  type(name: string, units = this.units): CType | undefined {
    const entry = this.typeEntry(name, units);
    return entry && this.types.read(entry);
  }

  /** The value of an enumerator such as `RUNNABLE`, and its enumeration. */
  enumerator(name: string, units = this.units): { type: CType; value: bigint } | undefined {
    for (const entry of units.flatMap((unit) => unit.children)) {
      if (entry.tag !== TAG.enumeration_type) continue;
      const value = entry.children.find((each) => each.name === name)?.big(AT.const_value);
      if (value !== undefined) return { type: this.types.read(entry), value };
    }
    return undefined;
  }

  globals(units = this.units): Global[] {
    return units.flatMap((unit) => {
      let globals = this.knownGlobals.get(unit);
      if (!globals) this.knownGlobals.set(unit, (globals = this.globalsIn(unit.children, null)));
      return globals;
    });
  }

  /** Of several with this name, the one of the source file `unit`, or else the first. */
  global(name: string, unit?: string): Global | undefined {
    const named = this.globals().filter((each) => each.name === name);
    const outer = named.filter((each) => each.function === null);
    return outer.find((each) => each.unit === unit) ?? outer.at(0) ?? named.at(0);
  }

  /** Every function that has code, and every inlined call. */
  functions(units = this.units): FunctionInfo[] {
    const within = (entries: readonly Entry[]): FunctionInfo[] =>
      entries.flatMap((entry) => {
        if (!isScope(entry)) return [];
        const hasCode = entry.tag !== TAG.lexical_block && this.rangesOf(entry).length > 0;
        return [...(hasCode ? [this.functionInfo(entry)] : []), ...within(entry.children)];
      });
    return units.flatMap((unit) => within(unit.children));
  }

  lineAt(address: number): LineRow | undefined {
    for (const unit of this.unitsAt(address)) {
      const row = this.lineTable(unit).rows.findLast(
        (each) => address >= each.start && address < each.end,
      );
      if (row) return row;
    }
    return undefined;
  }

  /**
   * Where a breakpoint on a line belongs: its first statement in each function or inlined call.
   * A line with no code stands for the next line that has some.
   */
  addressesOf(file: string, line: number): { line: number; addresses: number[] } | undefined {
    const rows = this.units
      .flatMap((unit) => this.lineTable(unit).rows)
      .filter((row) => row.file === file && row.statement && row.line >= line);
    if (rows.length === 0) return undefined;
    const found = rows.reduce((min, row) => Math.min(min, row.line), Infinity);
    const starts = rows.filter((row) => row.line === found).map((row) => row.start);
    const firstInCall = new Map<Entry | undefined, number>();
    for (const start of starts.sort((a, b) => a - b)) {
      const call = this.scopesAt(start).findLast((scope) => scope.tag !== TAG.lexical_block);
      if (!firstInCall.has(call)) firstInCall.set(call, start);
    }
    return { line: found, addresses: [...new Set(firstInCall.values())] };
  }

  /** The active calls at an address, innermost first: inlined ones, then the real one. */
  framesAt(address: number): SourceFrame[] {
    let frames = this.frames.get(address);
    if (!frames) this.frames.set(address, (frames = this.readFrames(address)));
    return frames;
  }

  private readFrames(address: number): SourceFrame[] {
    const row = this.lineAt(address);
    let position: SourcePosition = { file: row?.file ?? null, line: positive(row?.line) };
    const scopes = this.scopesAt(address);
    if (scopes.length === 0) return [{ ...UNKNOWN_SOURCE, ...position }];

    const frames: SourceFrame[] = [];
    let end = scopes.length;
    for (let index = end - 1; index >= 0; index--) {
      const call = scopes[index];
      if (call.tag === TAG.lexical_block) continue;
      const own = scopes.slice(index, end);
      let known: Variable[] | undefined;
      const variables = (): Variable[] =>
        (known ??= own.flatMap((scope) =>
          declaredIn(scope).map((entry) => this.variable(entry, scopes[0])),
        ));
      frames.push({ ...position, function: this.functionInfo(call), variables });
      position = {
        file: this.lineTable(call.unit).files[call.number(AT.call_file) ?? -1] ?? null,
        line: positive(call.number(AT.call_line)),
      };
      end = index;
    }
    return frames;
  }

  private typeEntry(name: string, units = this.units): Entry | undefined {
    for (const unit of units) {
      let entries = this.typeEntries.get(unit);
      entries ??= new Map(unit.children.map((entry) => [definedTypeName(entry), entry]));
      this.typeEntries.set(unit, entries);
      if (entries.has(name)) return entries.get(name);
    }
    return undefined;
  }

  private lineTable(unit: Unit): LineTable {
    let table = this.lineTables.get(unit);
    if (!table) this.lineTables.set(unit, (table = readLineTable(unit)));
    return table;
  }

  private rangesOf(entry: Entry): Range[] {
    let ranges = this.ranges.get(entry);
    if (!ranges) this.ranges.set(entry, (ranges = codeRanges(entry)));
    return ranges;
  }

  /** A unit that does not say which code it covers, as DWARF 2 allows, might cover any. */
  private unitsAt(address: number): Unit[] {
    return this.units.filter(({ root }) => {
      const ranges = this.rangesOf(root);
      return ranges.length === 0 || covers(ranges, address);
    });
  }

  /** The function at an address, then the blocks and inlined calls around it, going inwards. */
  private scopesAt(address: number): Entry[] {
    const holds = (entry: Entry): boolean =>
      isScope(entry) && covers(this.rangesOf(entry), address);
    const outermost = this.unitsAt(address)
      .flatMap((unit) => unit.children)
      .findLast((entry) => entry.tag === TAG.subprogram && holds(entry));
    const scopes: Entry[] = [];
    for (let scope = outermost; scope; scope = scope.children.find(holds)) scopes.push(scope);
    return scopes;
  }

  private functionInfo(entry: Entry): FunctionInfo {
    return {
      name: entry.name ?? '',
      ranges: this.rangesOf(entry),
      inlined: entry.tag === TAG.inlined_subroutine,
      unit: unitName(entry.unit),
    };
  }

  private globalsIn(entries: readonly Entry[], owner: Entry | null): Global[] {
    const globals: Global[] = [];
    for (const entry of entries) {
      if (isScope(entry)) globals.push(...this.globalsIn(entry.children, owner ?? entry));
      if (entry.tag !== TAG.variable || entry.has(AT.declaration)) continue;
      const address = fixedAddress(entry);
      if ((owner && address === null) || !entry.name) continue;
      const origin = { address, unit: unitName(entry.unit), function: owner?.name ?? null };
      globals.push({ ...this.variable(entry, null), ...origin });
    }
    return globals;
  }

  /** `subprogram` is the real function whose frame holds the variable. */
  private variable(entry: Entry, subprogram: Entry | null): Variable {
    const { unit } = entry;
    const locate = (address: number, context: ExpressionContext): Piece[] => {
      const located = entry.holder(AT.location);
      const expression = located && expressionAt(located, AT.location, address);
      if (!expression) {
        const value = constantValue(entry.holder(AT.const_value));
        return [
          value === undefined
            ? { kind: 'missing', bits: null }
            : { kind: 'value', value, bits: null },
        ];
      }
      const frameBase = (): bigint | null => {
        const base = subprogram && expressionAt(subprogram, AT.frame_base, address);
        const found = base ? evaluateNumber(base, context, { unit }) : null;
        // Before a function sets its frame pointer, and after it restores it, that is the caller's.
        return found !== null && context.cfa !== null && found > context.cfa ? null : found;
      };
      return evaluate(expression, { ...context, frameBase }, { unit });
    };
    const location = entry.attribute(AT.location)?.raw;
    return {
      name: entry.name ?? '',
      type: this.types.typeOf(entry),
      line: positive(entry.holder(AT.decl_line)?.number(AT.decl_line)),
      isParameter: entry.tag === TAG.formal_parameter,
      isInFrame: location instanceof Uint8Array && FRAME_OPERATIONS.includes(location[0]),
      isStatic: fixedAddress(entry) !== null,
      locate,
    };
  }
}

function isScope({ tag }: Entry): boolean {
  return tag === TAG.subprogram || tag === TAG.inlined_subroutine || tag === TAG.lexical_block;
}

function positive(line: number | undefined): number | null {
  return line !== undefined && line > 0 ? line : null;
}

function unitName({ root }: Unit): string {
  return sourcePath(root.string(AT.comp_dir) ?? '.', '.', root.name ?? '');
}

/** An instance of a function lists only the variables that survived; the rest are in its origin. */
function declaredIn(scope: Entry): Entry[] {
  const variablesOf = (entry: Entry | undefined): Entry[] =>
    (entry?.children ?? []).filter(
      (child) =>
        (child.tag === TAG.variable || child.tag === TAG.formal_parameter) &&
        !child.has(AT.declaration) &&
        child.name,
    );
  const own = variablesOf(scope);
  const instances = new Map(own.map((entry) => [entry.reference(AT.abstract_origin), entry]));
  const declared = variablesOf(scope.reference(AT.abstract_origin));
  return [...new Set([...declared.map((entry) => instances.get(entry) ?? entry), ...own])];
}

function fixedAddress(entry: Entry): number | null {
  const expression = entry.attribute(AT.location)?.raw;
  if (!(expression instanceof Uint8Array)) return null;
  const [piece] = evaluate(expression, NO_CONTEXT, { unit: entry.unit });
  return piece.kind === 'memory' && piece.bits === null ? Number(piece.address) : null;
}

function constantValue(entry: Entry | undefined): bigint | undefined {
  const raw = entry?.attribute(AT.const_value)?.raw;
  if (!(raw instanceof Uint8Array)) return entry?.big(AT.const_value);
  return new ByteReader(raw, 'A constant').big(Math.min(raw.length, MAX_CONSTANT_BYTES));
}
