/** Git's settings, and who commits. */
import { readFile } from 'node:fs/promises';
import { homedir } from 'node:os';
import path from 'node:path';
import { LabError } from '../../protocol/errors.ts';
import { type Author, MAX_AUTHOR_LENGTH } from '../../protocol/history.ts';
import { replaceFile } from '../platform/replace-file.ts';
import { unlessMissing } from '../platform/system-errors.ts';
import { decodeText } from '../platform/text-encoding.ts';
import { inMemory, loadManagers } from './git-library.ts';
import { withLock } from './locks.ts';
import { messages } from './messages.ts';

/** Values by lower-case key, such as `core.autocrlf`. */
export type Config = ReadonlyMap<string, string>;

interface Setting {
  readonly path: string;
  readonly value: string | null;
}

/** Git's own limit, which also ends a file that includes itself. */
const MAX_INCLUDE_DEPTH = 10;
const NOT_IN_IDENTITY = /[<>\p{Cc}]/gu;

export function isOn(config: Config, key: string, otherwise = false): boolean {
  const value = config.get(key);
  return value === undefined ? otherwise : /^(true|yes|on|[1-9]\d*)$/i.test(value);
}

export function expandHome(file: string): string {
  return file.startsWith('~/') ? path.join(homedir(), file.slice(2)) : file;
}

/** One of the user's own git files: `config`, `ignore` or `attributes`. */
export function userFile(name: string): string {
  return path.join(process.env.XDG_CONFIG_HOME || path.join(homedir(), '.config'), 'git', name);
}

async function readSettings(file: string, depth = 0): Promise<[string, string][]> {
  const bytes = await unlessMissing(readFile(file));
  if (!bytes || depth > MAX_INCLUDE_DEPTH) return [];
  const { GitConfigManager } = await loadManagers();
  const fs = inMemory(decodeText(bytes)?.text ?? '');
  const parsed = (await GitConfigManager.get({ fs, gitdir: '' })).parsedConfig as Setting[];
  const settings: [string, string][] = [];
  for (const { path: key, value } of parsed) {
    if (value === null) continue;
    if (key === 'include.path') {
      const included = path.resolve(path.dirname(file), expandHome(value));
      settings.push(...(await readSettings(included, depth + 1)));
    } else settings.push([key, value]);
  }
  return settings;
}

function sharedFiles(): string[] {
  const { GIT_CONFIG_GLOBAL, GIT_CONFIG_SYSTEM, ProgramFiles } = process.env;
  const system = ProgramFiles ? path.join(ProgramFiles, 'Git', 'etc') : '/etc';
  const user = [userFile('config'), path.join(homedir(), '.gitconfig')];
  return [
    GIT_CONFIG_SYSTEM ?? path.join(system, 'gitconfig'),
    ...(GIT_CONFIG_GLOBAL === undefined ? user : [GIT_CONFIG_GLOBAL]),
  ];
}

/** The system's settings, under the user's, under those in the repository's `files`. */
export async function readConfig(...files: string[]): Promise<Config> {
  const layers = await Promise.all([
    ...sharedFiles().map((file) => readSettings(file).catch(() => [])),
    ...files.map((file) => readSettings(file)),
  ]);
  return new Map(layers.flat());
}

export function authorIn(config: Config): Author | null {
  const [name, email] = ['user.name', 'user.email'].map((key) =>
    config.get(key)?.replace(NOT_IN_IDENTITY, '').trim(),
  );
  return name && email ? { name, email } : null;
}

/** Trims what a user typed, and refuses what git could not store. */
export function checkedAuthor(typed: Author): Author {
  const [name, email] = [typed.name.trim(), typed.email.trim()];
  if (Math.max(name.length, email.length) > MAX_AUTHOR_LENGTH) {
    throw new LabError('too-large', messages.authorTooLong(MAX_AUTHOR_LENGTH));
  }
  if (!name || name.match(NOT_IN_IDENTITY)) throw new LabError('invalid', messages.badName);
  if (!/^\S+@\S+$/.test(email) || email.match(NOT_IN_IDENTITY)) {
    throw new LabError('invalid', messages.badEmail);
  }
  return { name, email };
}

/** Edits bytes as Latin-1, so that the file's other lines keep theirs in any encoding. */
export async function saveAuthor(gitFolder: string, author: Author): Promise<void> {
  const file = path.join(gitFolder, 'config');
  const { GitConfigManager } = await loadManagers();
  await withLock(file, gitFolder, async () => {
    const fs = inMemory((await unlessMissing(readFile(file, 'latin1'))) ?? '');
    const config = await GitConfigManager.get({ fs, gitdir: '' });
    // The library places each line. Its value is then quoted as git and JSON both do it.
    const marks = { name: '<name>', email: '<email>' };
    await config.set('user.email', marks.email);
    await config.set('user.name', marks.name);
    const text = String(config.toString()).replace(
      /^(\t(name|email) = )<\2>$/gm,
      (_, start: string, key: keyof Author) =>
        start + Buffer.from(JSON.stringify(author[key])).toString('latin1'),
    );
    await replaceFile(file, Buffer.from(text.replace(/\n?$/, '\n'), 'latin1'));
  });
}
