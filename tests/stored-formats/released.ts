/**
 * `fixtures/VERSION/` holds files as that release wrote or accepted them. They stand for what users
 * have stored, so never edit them: a new format gets a new folder. The one change made to them is
 * `{ROOT}`, which replaces the start of each absolute path.
 */
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { CHECKOUT, scratchFolder } from '../support/scratch.ts';

const FIXTURES = path.join(CHECKOUT, 'tests', 'stored-formats', 'fixtures', '0.1.0');

export const TRASH_TICKET = '68ca90ad-4961-4a91-99d5-ed3109ed363a';

const WITH_PATHS = [
  'data/preferences.json',
  `data/trash/${TRASH_TICKET}/origin.json`,
  'grades/grades.json',
];

/** Makes a copy that a test may change. Its `root` also serves as `XV6LAB_HOME`. */
export function releasedFiles() {
  const root = scratchFolder();
  const at = (name: string) => path.join(root, name);
  const read = (name: string) => readFileSync(at(name), 'utf8');
  cpSync(FIXTURES, root, { recursive: true });
  for (const name of WITH_PATHS) {
    const text = read(name).replace(/"\{ROOT\}([^"]*)"/g, (_, rest) => JSON.stringify(at(rest)));
    writeFileSync(at(name), text);
  }
  return { root, at, read };
}
