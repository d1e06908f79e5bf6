import { readFile } from 'node:fs/promises';
import path from 'node:path';
import { DIRECTIONS } from '../../protocol/language.ts';
import { currentLanguage } from './language.ts';
import { resourcePath } from './locations.ts';
import { unlessMissing } from './system-errors.ts';

const CONTENT_TYPES: Partial<Record<string, string>> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.ttf': 'font/ttf',
  '.woff': 'font/woff',
  '.woff2': 'font/woff2',
};

function contentPolicy(socketOrigin: string | undefined): string {
  return [
    "default-src 'none'",
    "script-src 'self'",
    "worker-src 'self'",
    // Monaco and xterm.js write their themes into <style> elements.
    "style-src 'self' 'unsafe-inline'",
    "font-src 'self'",
    "img-src 'self' data:",
    `connect-src ${socketOrigin ?? "'none'"}`,
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ].join('; ');
}

function inCurrentLanguage(page: Buffer): Buffer<ArrayBuffer> {
  const language = currentLanguage();
  const root = `<html lang="${language}" dir="${DIRECTIONS[language]}">`;
  return Buffer.from(page.toString().replace(/<html[^>]*>/, root));
}

interface WindowFile {
  readonly body: Buffer<ArrayBuffer>;
  readonly headers: Record<string, string>;
}

/** A file of the bundled window, for either transport. The bundle is flat: a name has no folder. */
export async function readWindowFile(
  name: string,
  socketOrigin?: string,
): Promise<WindowFile | undefined> {
  const file = name === '' ? 'index.html' : name;
  const type = CONTENT_TYPES[path.extname(file)];
  if (!type || !/^\w[\w.-]*$/.test(file)) return undefined;
  const body = await unlessMissing(readFile(resourcePath('dist', 'window', file)));
  const headers = {
    'Content-Type': type,
    'Content-Security-Policy': contentPolicy(socketOrigin),
    'X-Content-Type-Options': 'nosniff',
    'Referrer-Policy': 'no-referrer',
    'Cache-Control': 'no-store',
  };
  return body && { body: file === 'index.html' ? inCurrentLanguage(body) : body, headers };
}
