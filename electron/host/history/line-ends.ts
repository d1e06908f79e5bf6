/** Git's conversion of line ends between the disk and the repository. */
import { type Config, isOn } from './config.ts';
import type { Attributes } from './ignore-rules.ts';

interface LineEnds {
  /** Whether CRLF is stored as LF: for any contents, only for what looks like text, or never. */
  readonly convert: 'always' | 'auto' | 'never';
  /** Whether a converted file has CRLF on disk. */
  readonly crlfOnDisk: boolean;
}

/** Attributes that have git pass a file through more than a change of line ends. */
const FILTERS = ['filter', 'working-tree-encoding', 'ident'];

export function filterIn(attributes: Attributes): string | undefined {
  return FILTERS.find((name) => attributes.get(name));
}

export function lineEndsFor(attributes: Attributes, config: Config): LineEnds {
  const [text, eol] = [attributes.get('text'), attributes.get('eol')];
  const input = config.get('core.autocrlf') === 'input';
  const autocrlf = isOn(config, 'core.autocrlf');
  const native = process.platform === 'win32' ? 'crlf' : 'lf';
  const configured = autocrlf ? 'crlf' : input ? 'lf' : (config.get('core.eol') ?? 'native');
  const crlfOnDisk = (eol ?? (configured === 'native' ? native : configured)) === 'crlf';
  if (text === false) return { convert: 'never', crlfOnDisk };
  if (text === 'auto') return { convert: 'auto', crlfOnDisk };
  if (text === true || eol) return { convert: 'always', crlfOnDisk };
  return { convert: autocrlf || input ? 'auto' : 'never', crlfOnDisk };
}

/** As in git: no NUL, no CR on its own, and under one control character in 128. */
function looksLikeText(text: string): boolean {
  if (/\0|\r(?!\n)/.test(text)) return false;
  // eslint-disable-next-line no-control-regex -- These are what is being counted.
  const controls = text.match(/[\x01-\x07\x0b\x0e-\x19\x1c-\x1f\x7f]/g)?.length ?? 0;
  return controls * 128 <= text.length - controls;
}

/** Returns `data` itself when there is nothing to convert. */
export function toStored(data: Buffer, convert: LineEnds['convert']): Buffer {
  if (convert === 'never' || (convert === 'auto' && data.includes(0))) return data;
  if (!data.includes('\r\n')) return data;
  const text = data.toString('latin1');
  if (convert === 'auto' && !looksLikeText(text)) return data;
  return Buffer.from(text.replaceAll('\r\n', '\n'), 'latin1');
}

export function toDisk(data: Buffer, { convert, crlfOnDisk }: LineEnds): Buffer {
  if (convert === 'never' || !crlfOnDisk) return data;
  const text = data.toString('latin1');
  if (convert === 'auto' && (text.includes('\r') || !looksLikeText(text))) return data;
  return Buffer.from(text.replace(/\r?\n/g, '\r\n'), 'latin1');
}
