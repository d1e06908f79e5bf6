import { readFile } from 'node:fs/promises';
import { resourcePath } from '../platform/locations.ts';
import { readSources } from '../workspace/sources.ts';
import { digestOf } from './reading/parcel.ts';

/** Changes whenever what grades does, which the lab's version number need not. */
export async function graderDigest(place = resourcePath): Promise<string> {
  const files = await readSources(place('xv6', 'checks'));
  return digestOf(files.set('/worker', await readFile(place('dist', 'grading-worker.js'))));
}
