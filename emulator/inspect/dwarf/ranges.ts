/** Range lists and location lists, in their forms before and since DWARF 5. */

import type { ByteReader } from '../byte-reader.ts';
import { AT, FORM } from './constants.ts';
import type { Entry, Unit } from './unit.ts';

export interface Range {
  readonly start: number;
  /** Exclusive. */
  readonly end: number;
}

interface ListItem extends Range {
  readonly expression: Uint8Array | undefined;
}

const RANGES = { old: '.debug_ranges', new: '.debug_rnglists', base: AT.rnglists_base };
const LOCATIONS = { old: '.debug_loc', new: '.debug_loclists', base: AT.loclists_base };

/** The `DW_RLE_` codes. The `DW_LLE_` codes are the same, with one more in the middle. */
const RANGE_CODES = [
  'end_of_list',
  'base_addressx',
  'startx_endx',
  'startx_length',
  'offset_pair',
  'base_address',
  'start_end',
  'start_length',
] as const;
const LOCATION_CODES = [
  ...RANGE_CODES.slice(0, 5),
  'default_location',
  ...RANGE_CODES.slice(5),
] as const;

export function covers(ranges: readonly Range[], address: number): boolean {
  return ranges.some((range) => address >= range.start && address < range.end);
}

/** The code that an entry covers. */
export function codeRanges(entry: Entry): Range[] {
  const list = entry.attribute(AT.ranges);
  if (list) {
    const items = readList(entry.unit, RANGES, list.form, Number(list.raw));
    return items.filter(({ start, end }) => start < end).map(({ start, end }) => ({ start, end }));
  }
  const start = entry.address(AT.low_pc);
  if (start === undefined) return [];
  const end = entry.address(AT.high_pc) ?? start + (entry.number(AT.high_pc) ?? 0);
  return start < end ? [{ start, end }] : [];
}

/** The expression that locates something while the code at `address` runs, if there is one. */
export function expressionAt(entry: Entry, name: number, address: number): Uint8Array | undefined {
  const attribute = entry.attribute(name);
  if (typeof attribute?.raw !== 'number') {
    return attribute?.raw instanceof Uint8Array ? attribute.raw : undefined;
  }
  const items = readList(entry.unit, LOCATIONS, attribute.form, attribute.raw);
  const bounded = items.find((item) => item.end !== Infinity && covers([item], address));
  return (bounded ?? items.find((item) => item.end === Infinity))?.expression;
}

function readList(
  unit: Unit,
  kind: typeof RANGES | typeof LOCATIONS,
  form: number,
  raw: number,
): ListItem[] {
  const base = unit.root.address(AT.low_pc) ?? 0;
  const located = kind === LOCATIONS;
  if (unit.version < 5) return readOldList(unit.sections(kind.old, raw), base, located);
  const indexed = form === FORM.rnglistx || form === FORM.loclistx;
  const offset = indexed ? unit.base(kind.base) + unit.indexed(kind.new, kind.base, raw) : raw;
  return readNewList(unit, unit.sections(kind.new, offset), base, located);
}

function readOldList(reader: ByteReader, base: number, located: boolean): ListItem[] {
  const items: ListItem[] = [];
  for (;;) {
    const start = reader.u64();
    const end = reader.u64();
    if (start === 0 && end === 0) return items;
    // All ones, which rounds to 2^64, announces a new base.
    if (start === 2 ** 64) base = end;
    else {
      const expression = located ? reader.take(reader.u16()) : undefined;
      items.push({ start: base + start, end: base + end, expression });
    }
  }
}

function readNewList(unit: Unit, reader: ByteReader, base: number, located: boolean): ListItem[] {
  const items: ListItem[] = [];
  const add = (start: number, end: number): void => {
    items.push({ start, end, expression: located ? reader.take(reader.uleb()) : undefined });
  };
  const addLength = (start: number): void => add(start, start + reader.uleb());
  for (;;) {
    switch ((located ? LOCATION_CODES : RANGE_CODES).at(reader.u8())) {
      case 'end_of_list':
        return items;
      case 'base_addressx':
        base = unit.address(reader.uleb());
        break;
      case 'startx_endx':
        add(unit.address(reader.uleb()), unit.address(reader.uleb()));
        break;
      case 'startx_length':
        addLength(unit.address(reader.uleb()));
        break;
      case 'offset_pair':
        add(base + reader.uleb(), base + reader.uleb());
        break;
      case 'default_location':
        add(0, Infinity);
        break;
      case 'base_address':
        base = reader.u64();
        break;
      case 'start_end':
        add(reader.u64(), reader.u64());
        break;
      case 'start_length':
        addLength(reader.u64());
        break;
      default:
        reader.fail('has a list entry of an unknown kind');
    }
  }
}
