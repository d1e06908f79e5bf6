/** Finds the student's report, and gives it a type that is safe to open. */
import path from 'node:path';
import type { FileSet } from '../../workspace/sources.ts';
import { decodeText } from '../../platform/text-encoding.ts';
import type { Result } from '../results.ts';
import { DOCUMENT_NAME } from './file-kinds.ts';

type StudentDocument = Result['documents'][number] & { readonly bytes: Uint8Array };

const MAX_DOCUMENTS = 8;
const MAX_OTHER_TEXTS = 2;
const MAX_TEXT = 100_000;
const TEXT_NAME = /\.(md|markdown|txt|tex|html?)$/i;
const REPORT_NAME = /report|gozaresh|گزارش/i;

const SIGNATURES: [StudentDocument['type'], name: RegExp, start: string][] = [
  ['pdf', /./, '%PDF-'],
  ['docx', /\.docx$/i, 'PK\x03\x04'],
  ['odt', /\.odt$/i, 'PK\x03\x04'],
  ['png', /./, '\x89PNG'],
  ['jpg', /./, '\xff\xd8\xff'],
];

function describe(name: string, data: Buffer): StudentDocument {
  const start = data.toString('latin1', 0, 8);
  const match = SIGNATURES.find(
    ([, suffix, signature]) => suffix.test(name) && start.startsWith(signature),
  );
  if (match) return { name, type: match[0], text: null, bytes: data };
  const text = DOCUMENT_NAME.test(name) ? undefined : decodeText(data)?.text;
  if (text === undefined) return { name, type: 'bin', text: null, bytes: data };
  // With a byte order mark, a browser treats the copy as UTF-8 text whatever it contains.
  const shown = text.length > MAX_TEXT ? `${text.slice(0, MAX_TEXT)}\n…` : text;
  return { name, type: 'txt', text: shown, bytes: Buffer.from(`\ufeff${text}`) };
}

/** The likeliest report comes first. Other text, such as a README, counts only if there is nothing better. */
export function findDocuments(files: FileSet, base: FileSet): StudentDocument[] {
  const baseNames = new Set([...base.keys()].map((name) => path.posix.basename(name)));
  const rankOf = (name: string): number => {
    const own = path.posix.basename(name);
    if (baseNames.has(own) || /^(CMakeLists|time|Makefile)\.txt$|\.[chS]\.txt$/.test(own)) return 0;
    const isReadable =
      DOCUMENT_NAME.test(own) || /\.(png|jpe?g)$/i.test(own) || TEXT_NAME.test(own);
    if (REPORT_NAME.test(own) && (isReadable || /^report(\.\w{3,})?$/i.test(name))) return 3;
    return DOCUMENT_NAME.test(own) ? 2 : Number(TEXT_NAME.test(own));
  };
  const ranked = [...files].map(([name, data]) => ({ name, data, rank: rankOf(name) }));
  const minRank = ranked.some(({ rank }) => rank > 1) ? 2 : 1;
  return ranked
    .filter(({ rank }) => rank >= minRank)
    .sort((a, b) => b.rank - a.rank || a.name.length - b.name.length)
    .slice(0, minRank > 1 ? MAX_DOCUMENTS : MAX_OTHER_TEXTS)
    .map(({ name, data }) => describe(name, data));
}
