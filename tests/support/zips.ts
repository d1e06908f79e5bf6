import { crc32 } from 'node:zlib';

interface RawEntry {
  name: string | Buffer;
  data?: string;
  mode?: number;
  flags?: number;
  /** The unpacked size that the entry claims, as a deflated one. */
  claimedSize?: number;
}

/** A zip written field by field, for what a zip library refuses to make. */
export function rawZip(entries: RawEntry[]) {
  const bodies: Buffer[] = [];
  const directory: Buffer[] = [];
  let offset = 0;
  for (const { name, data = '', mode = 0o100644, flags = 0, claimedSize } of entries) {
    const [nameBytes, dataBytes] = [Buffer.from(name), Buffer.from(data)];
    const shared = Buffer.alloc(26);
    shared.writeUInt16LE(flags, 2);
    shared.writeUInt16LE(claimedSize === undefined ? 0 : 8, 4);
    shared.writeUInt32LE(crc32(dataBytes), 10);
    shared.writeUInt32LE(dataBytes.length, 14);
    shared.writeUInt32LE(claimedSize ?? dataBytes.length, 18);
    shared.writeUInt16LE(nameBytes.length, 22);
    const tail = Buffer.alloc(14);
    tail.writeUInt32LE(mode * 0x10000, 6);
    tail.writeUInt32LE(offset, 10);
    const body = Buffer.concat([Buffer.from('PK\x03\x04'), shared, nameBytes, dataBytes]);
    directory.push(Buffer.concat([Buffer.from('PK\x01\x02\x14\x03'), shared, tail, nameBytes]));
    bodies.push(body);
    offset += body.length;
  }
  const listing = Buffer.concat(directory);
  const end = Buffer.alloc(22);
  end.write('PK\x05\x06');
  end.writeUInt16LE(entries.length, 8);
  end.writeUInt16LE(entries.length, 10);
  end.writeUInt32LE(listing.length, 12);
  end.writeUInt32LE(offset, 16);
  return Buffer.concat([Buffer.concat(bodies), listing, end]);
}
