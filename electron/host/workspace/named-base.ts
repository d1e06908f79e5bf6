import type { Base } from './base.ts';
import { typedPath } from './folders.ts';
import { readTree, STARTER } from './open-tree.ts';
import { readStarter } from './templates.ts';

/** A base's name as a user types it in the window. */
export function typedBase(typed: string): string {
  return typed === STARTER ? typed : typedPath(typed);
}

/** `name` is a folder, a zip or `starter`. */
export async function readNamedBase(name: string): Promise<Base> {
  return name === STARTER
    ? { origin: 'starter', files: await readStarter() }
    : { origin: 'chosen', files: await readTree(name) };
}
