import { hex } from '../../hex.ts';
import { ByteReader, FormatError } from '../byte-reader.ts';
import { type ElfFile, SHF_COMPRESSED } from '../elf.ts';
import { ADDRESS_BYTES, FORM } from './constants.ts';

/** Opens a debug section at an offset. A missing section reads as an empty one. */
export type Sections = (name: string, offset?: number) => ByteReader;

export function debugSections(elf: ElfFile): Sections {
  const opened = new Map<string, ByteReader>();
  return (name, offset = 0) => {
    let whole = opened.get(name);
    if (!whole) {
      const section = elf.section(name);
      if (section && section.flags & SHF_COMPRESSED) {
        throw new FormatError({ code: 'compressed', section: name });
      }
      whole = new ByteReader(section?.data ?? new Uint8Array(0), `Section ${name}`);
      opened.set(name, whole);
    }
    return new ByteReader(whole.bytes, whole.what, offset);
  };
}

export interface Encoding {
  readonly version: number;
  /** 4, or 8 in the 64-bit format. */
  readonly offsetBytes: number;
}

/** Steps over a record that starts with its length. */
export function readRecord(section: ByteReader): { body: ByteReader; offsetBytes: number } {
  const length = section.u32();
  if (length !== 0xffff_ffff) return { body: section.part(length), offsetBytes: 4 };
  return { body: section.part(section.u64()), offsetBytes: 8 };
}

export function readVersion(reader: ByteReader): number {
  const version = reader.u16();
  if (version < 2 || version > 5) reader.fail(`has DWARF version ${version}, not 2 to 5`);
  return version;
}

/** Reads a value as it is stored: an index or an offset is not yet followed. */
export function readForm(
  reader: ByteReader,
  form: number,
  encoding: Encoding,
): number | string | Uint8Array {
  switch (form) {
    case FORM.data1:
    case FORM.ref1:
    case FORM.flag:
    case FORM.strx1:
    case FORM.addrx1:
      return reader.u8();
    case FORM.data2:
    case FORM.ref2:
    case FORM.strx2:
    case FORM.addrx2:
      return reader.u16();
    case FORM.strx3:
    case FORM.addrx3:
      return reader.unsigned(3);
    case FORM.data4:
    case FORM.ref4:
    case FORM.strx4:
    case FORM.addrx4:
      return reader.u32();
    case FORM.addr:
    case FORM.data8:
    case FORM.ref8:
    case FORM.ref_sig8:
      return reader.u64();
    case FORM.strp:
    case FORM.line_strp:
    case FORM.sec_offset:
      return reader.unsigned(encoding.offsetBytes);
    case FORM.ref_addr:
      return reader.unsigned(encoding.version === 2 ? ADDRESS_BYTES : encoding.offsetBytes);
    case FORM.udata:
    case FORM.ref_udata:
    case FORM.strx:
    case FORM.addrx:
    case FORM.loclistx:
    case FORM.rnglistx:
      return reader.uleb();
    case FORM.sdata:
      return reader.sleb();
    case FORM.string:
      return reader.string();
    case FORM.block1:
      return reader.take(reader.u8());
    case FORM.block2:
      return reader.take(reader.u16());
    case FORM.block4:
      return reader.take(reader.u32());
    case FORM.block:
    case FORM.exprloc:
      return reader.take(reader.uleb());
    case FORM.data16:
      return reader.take(16);
    // These two take no room: the abbreviation says it all.
    case FORM.flag_present:
    case FORM.implicit_const:
      return 1;
    default:
      return reader.fail(`uses the unknown form ${hex(form)}`);
  }
}

/** Follows a value of a form that is, or points straight at, a string. */
export function directString(sections: Sections, form: number, raw: unknown): string | undefined {
  if (typeof raw !== 'number') return typeof raw === 'string' ? raw : undefined;
  if (form === FORM.strp) return sections('.debug_str', raw).string();
  return form === FORM.line_strp ? sections('.debug_line_str', raw).string() : undefined;
}
