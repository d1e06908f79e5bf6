import type { Base } from './base.ts';
import { readTree, STARTER } from './open-tree.ts';
import { readStarter } from './templates.ts';

/** `name` is a folder, a zip or `starter`. */
export async function readNamedBase(name: string): Promise<Base> {
  return name === STARTER
    ? { origin: 'starter', files: await readStarter() }
    : { origin: 'chosen', files: await readTree(name) };
}
