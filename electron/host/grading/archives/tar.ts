import { buffer } from 'node:stream/consumers';
import { extract, type Header } from 'tar-stream';
import { LabError, messageOf } from '../../../protocol/errors.ts';
import { decodeFileName } from '../../workspace/zip.ts';
import type { ArchiveEntry, ArchiveFiles } from './entries.ts';
import { messages } from './messages.ts';

export const TAR_BLOCK = 512;

function entryOf({ name, type, size, pax }: Header): ArchiveEntry {
  const isFile = type === 'file' || type === 'contiguous-file';
  return {
    // Only a pax header says which encoding its name has.
    name: (pax as { path?: string } | null)?.path ?? decodeFileName(Buffer.from(name, 'latin1')),
    kind: isFile ? 'file' : type === 'directory' ? 'folder' : 'link',
    size,
  };
}

export async function readTar(bytes: Buffer, into: ArchiveFiles): Promise<void> {
  // The library's types lack this option.
  const reader = extract({ filenameEncoding: 'latin1' } as object);
  reader.end(bytes);
  try {
    for await (const entry of reader) {
      const treePath = into.admit(entryOf(entry.header));
      if (treePath === undefined) entry.resume();
      else into.add(treePath, await buffer(entry));
    }
  } catch (error) {
    throw error instanceof LabError ? error : into.damaged('tar', messageOf(error));
  }
  // A tar has no directory: only its closing zeros show that no file was cut off.
  if (bytes.subarray(-TAR_BLOCK).some(Boolean)) throw into.damaged('tar', messages.endsEarly);
}
