import { hex } from '../../hex.ts';
import { ByteReader } from '../byte-reader.ts';
import { ADDRESS_BYTES, AT, FORM, MAX_DEPTH } from './constants.ts';
import {
  directString,
  type Encoding,
  readForm,
  readRecord,
  readVersion,
  type Sections,
} from './forms.ts';

interface Abbreviation {
  readonly tag: number;
  readonly hasChildren: boolean;
  readonly attributes: readonly { name: number; form: number; constant: bigint }[];
}

interface Attribute {
  readonly form: number;
  readonly raw: number | string | Uint8Array;
  /** Where it is stored in `.debug_info`. */
  readonly offset: number;
}

const UT_COMPILE = 1;
const MAX_ATTRIBUTES = 64;

/** A debugging information entry. Its attributes are decoded when asked for. */
export class Entry {
  readonly children: Entry[] = [];
  readonly tag: number;

  constructor(
    readonly unit: Unit,
    private readonly abbreviation: Abbreviation,
    private readonly attributesAt: number,
  ) {
    this.tag = abbreviation.tag;
  }

  has(name: number): boolean {
    return this.abbreviation.attributes.some((attribute) => attribute.name === name);
  }

  attribute(name: number): Attribute | undefined {
    if (!this.has(name)) return undefined;
    const reader = this.unit.reader(this.attributesAt);
    for (const specification of this.abbreviation.attributes) {
      const form = specification.form === FORM.indirect ? reader.uleb() : specification.form;
      const offset = reader.offset;
      const raw = readForm(reader, form, this.unit);
      if (specification.name !== name) continue;
      return {
        form,
        offset,
        raw: form === FORM.implicit_const ? Number(specification.constant) : raw,
      };
    }
    return undefined;
  }

  number(name: number): number | undefined {
    const raw = this.attribute(name)?.raw;
    return typeof raw === 'number' ? raw : undefined;
  }

  /** A constant with all of its 64 bits. */
  big(name: number): bigint | undefined {
    const attribute = this.attribute(name);
    if (typeof attribute?.raw !== 'number') return undefined;
    const { form, offset, raw } = attribute;
    const reader = this.unit.reader(offset);
    if (form === FORM.sdata || form === FORM.udata) return reader.bigLeb(form === FORM.sdata);
    return form === FORM.data8 ? reader.big(8) : BigInt(raw);
  }

  string(name: number): string | undefined {
    const attribute = this.attribute(name);
    if (!attribute) return undefined;
    const { form, raw } = attribute;
    const indexed = form === FORM.strx || (form >= FORM.strx1 && form <= FORM.strx4);
    if (!indexed) return directString(this.unit.sections, form, raw);
    const offset = this.unit.indexed('.debug_str_offsets', AT.str_offsets_base, Number(raw));
    return this.unit.sections('.debug_str', offset).string();
  }

  /** Undefined also when the attribute is there but is not an address. */
  address(name: number): number | undefined {
    const attribute = this.attribute(name);
    if (typeof attribute?.raw !== 'number') return undefined;
    const { form, raw } = attribute;
    if (form === FORM.addr) return raw;
    const indexed = form === FORM.addrx || (form >= FORM.addrx1 && form <= FORM.addrx4);
    return indexed ? this.unit.address(raw) : undefined;
  }

  reference(name: number): Entry | undefined {
    const attribute = this.attribute(name);
    if (typeof attribute?.raw !== 'number' || attribute.form === FORM.ref_sig8) return undefined;
    return this.unit.entryAt(
      attribute.raw + (attribute.form === FORM.ref_addr ? 0 : this.unit.offset),
    );
  }

  /** The entry that holds an attribute: this one, its declaration, or what it is an instance of. */
  holder(name: number, depth = 0): Entry | undefined {
    if (this.has(name)) return this;
    if (depth > MAX_DEPTH) this.unit.fail('has entries that are instances of each other');
    const origin = this.reference(AT.abstract_origin) ?? this.reference(AT.specification);
    return origin?.holder(name, depth + 1);
  }

  get name(): string | undefined {
    return this.holder(AT.name)?.string(AT.name);
  }
}

/** One source file's part of `.debug_info`. Only its first entry is read until more is needed. */
export class Unit implements Encoding {
  readonly offset: number;
  readonly version: number;
  readonly offsetBytes: number;
  /** False for a unit of types, or one whose contents are in another file. */
  readonly compiled: boolean;
  private readonly body: ByteReader;
  private readonly abbreviationReader: ByteReader;
  private readonly abbreviations = new Map<number, Abbreviation>();
  private readonly bases = new Map<number, number | undefined>();
  private first: Entry | undefined;
  private entries: Map<number, Entry> | undefined;

  constructor(
    readonly sections: Sections,
    private readonly siblings: readonly Unit[],
    info: ByteReader,
  ) {
    this.offset = info.offset;
    const { body, offsetBytes } = readRecord(info);
    this.body = body;
    this.offsetBytes = offsetBytes;
    this.version = readVersion(body);
    this.compiled = this.version < 5 || body.u8() === UT_COMPILE;
    let addressBytes = this.version === 5 ? body.u8() : 0;
    this.abbreviationReader = sections('.debug_abbrev', body.unsigned(offsetBytes));
    if (this.version < 5) addressBytes = body.u8();
    if (addressBytes !== ADDRESS_BYTES) this.fail(`has addresses of ${addressBytes} bytes, not 8`);
  }

  fail(problem: string): never {
    return this.body.fail(problem);
  }

  reader(offset: number): ByteReader {
    return new ByteReader(this.body.bytes, this.body.what, offset, this.body.end);
  }

  /** The entry that describes the unit itself. Use `children` for what it holds. */
  get root(): Entry {
    this.first ??= this.readEntry(this.reader(this.body.offset)) ?? this.fail('has an empty unit');
    return this.first;
  }

  get children(): readonly Entry[] {
    return this.entryAt(this.body.offset).children;
  }

  /** The entry at an offset in `.debug_info`, in whichever unit. */
  entryAt(offset: number): Entry {
    const unit = this.holds(offset) ? this : this.siblings.find((each) => each.holds(offset));
    if (unit) unit.entries ??= unit.readEntries();
    return unit?.entries?.get(offset) ?? this.fail(`refers to no entry at ${hex(offset)}`);
  }

  address(index: number): number {
    return this.indexed('.debug_addr', AT.addr_base, index, ADDRESS_BYTES);
  }

  /** Where this unit's table starts in a section that units share. */
  base(attribute: number): number {
    if (!this.bases.has(attribute)) this.bases.set(attribute, this.root.number(attribute));
    return this.bases.get(attribute) ?? this.fail('uses an index with no table');
  }

  indexed(section: string, baseAttribute: number, index: number, size = this.offsetBytes): number {
    return this.sections(section, this.base(baseAttribute) + index * size).unsigned(size);
  }

  private holds(offset: number): boolean {
    return offset >= this.offset && offset < this.body.end;
  }

  private readEntries(): Map<number, Entry> {
    const entries = new Map<number, Entry>();
    const reader = this.reader(this.body.offset);
    const open: Entry[] = [];
    do {
      const offset = reader.offset;
      const entry = this.readEntry(reader, open);
      if (entry) entries.set(offset, entry);
      else open.pop();
    } while (open.length > 0 && !reader.done);
    return entries;
  }

  /** Reads an entry into the innermost of the `open` ones. Null ends a list of children. */
  private readEntry(reader: ByteReader, open: Entry[] = []): Entry | null {
    const code = reader.uleb();
    if (code === 0) return null;
    const abbreviation = this.abbreviation(code);
    const entry = new Entry(this, abbreviation, reader.offset);
    for (const { form } of abbreviation.attributes) {
      if (form === FORM.string) reader.skipString();
      else readForm(reader, form === FORM.indirect ? reader.uleb() : form, this);
    }
    open.at(-1)?.children.push(entry);
    if (abbreviation.hasChildren && open.push(entry) > MAX_DEPTH) this.fail('is nested too deeply');
    return entry;
  }

  /** Reads on in the unit's abbreviations only as far as the one asked for. */
  private abbreviation(wanted: number): Abbreviation {
    const reader = this.abbreviationReader;
    for (;;) {
      const known = this.abbreviations.get(wanted);
      if (known) return known;
      const code = reader.uleb();
      if (code === 0) {
        reader.offset--;
        this.fail(`uses the undefined abbreviation ${wanted}`);
      }
      const tag = reader.uleb();
      const hasChildren = reader.u8() !== 0;
      const attributes = [];
      for (let name = reader.uleb(), form = reader.uleb(); name !== 0;) {
        const constant = form === FORM.implicit_const ? reader.bigLeb(true) : 0n;
        if (attributes.push({ name, form, constant }) > MAX_ATTRIBUTES) {
          reader.fail('has an abbreviation with too many attributes');
        }
        name = reader.uleb();
        form = reader.uleb();
      }
      this.abbreviations.set(code, { tag, hasChildren, attributes });
    }
  }
}

export function readUnits(sections: Sections): Unit[] {
  const info = sections('.debug_info');
  const units: Unit[] = [];
  while (!info.done) units.push(new Unit(sections, units, info));
  return units.filter((unit) => unit.compiled);
}
