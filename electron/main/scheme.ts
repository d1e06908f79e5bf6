import { protocol } from 'electron';
import { readWindowFile } from '../host/platform/window-files.ts';
import { DESKTOP_SCHEME } from '../protocol/addresses.ts';

const HOST = 'lab';
export const WINDOW_ORIGIN = `${DESKTOP_SCHEME}://${HOST}`;

/** A standard, secure scheme has an origin, relative URLs, workers and the clipboard. */
export function registerScheme(): void {
  protocol.registerSchemesAsPrivileged([
    { scheme: DESKTOP_SCHEME, privileges: { standard: true, secure: true, codeCache: true } },
  ]);
}

export function serveScheme(): void {
  protocol.handle(DESKTOP_SCHEME, async (request) => {
    const { host, pathname } = new URL(request.url);
    const file = host === HOST ? await readWindowFile(pathname.slice(1)) : undefined;
    if (!file) return new Response(null, { status: 404 });
    return new Response(file.body, { headers: file.headers });
  });
}
