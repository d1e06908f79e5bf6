import * as z from 'zod';

// Zod would otherwise probe for `new Function`, which the window's content policy forbids.
z.config({ jitless: true });

export { z };

export const bytes = z.custom<Uint8Array>((value) => value instanceof Uint8Array, 'Expected bytes');
export const count = z.number().int().nonnegative();
export const nothing = z.object({});

/** A path on the host's disk, in the host's own spelling. */
export const hostPath = z.string().min(1).max(4096);

/** A path inside the open tree, with forward slashes on every system. */
export const treePath = z.string().min(1).max(1024);
