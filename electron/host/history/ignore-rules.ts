/** What `.gitignore` and `.gitattributes` files say about a path of the tree. */
import { readFile } from 'node:fs/promises';
import path from 'node:path';
import type { Ignore } from 'ignore';
import { decodeText } from '../platform/text-encoding.ts';
import { type Config, expandHome, isOn, userFile } from './config.ts';
import type { Repository } from './repository.ts';

/** `name` is true, `-name` is false, and `name=value` is its value. */
export type Attributes = ReadonlyMap<string, string | boolean | undefined>;

/** Where a tree is, or would be, in a repository. */
type RepositoryLocation = Pick<Repository, 'top' | 'common' | 'prefix' | 'config'>;

/** A file of rules, and the folder below the top that its patterns start from. */
type Source = readonly [file: string, folder: string];

interface AttributeRule {
  readonly pattern: Ignore;
  readonly settings: [string, string | boolean | undefined][];
}

function parseSetting(word: string): AttributeRule['settings'][number] {
  if (word === 'binary') return ['text', false];
  if (/^[-!]/.test(word)) return [word.slice(1), word.startsWith('-') ? false : undefined];
  const [name, value] = word.split('=');
  return [name, value ?? true];
}

function configured(config: Config, key: string, name: string): Source {
  return [expandHome(config.get(key) ?? userFile(name)), ''];
}

/** Reads each file once, so use a new instance for each scan of the tree. */
export class IgnoreRules {
  private readonly ignoreRules = new Map<string, Promise<Ignore>>();
  private readonly attributeRules = new Map<string, Promise<AttributeRule[]>>();

  constructor(private readonly location: RepositoryLocation) {}

  /** A folder's path ends with a slash. What is in an ignored folder is for the caller to skip. */
  async ignores(treePath: string): Promise<boolean> {
    const { common, config, prefix } = this.location;
    const sources: Source[] = [
      configured(config, 'core.excludesfile', 'ignore'),
      [path.join(common, 'info', 'exclude'), ''],
      ...this.filesAbove(treePath, '.gitignore'),
    ];
    for (const [file, folder] of sources.reverse()) {
      const patterns = this.ignoreRules.get(file) ?? linesOf(file).then(this.matcher);
      this.ignoreRules.set(file, patterns);
      const { ignored, unignored } = (await patterns).test(
        (prefix + treePath).slice(folder.length),
      );
      if (ignored || unignored) return ignored;
    }
    return false;
  }

  async attributesOf(treePath: string): Promise<Attributes> {
    const { common, config, prefix } = this.location;
    const sources: Source[] = [
      configured(config, 'core.attributesfile', 'attributes'),
      ...this.filesAbove(treePath, '.gitattributes'),
      [path.join(common, 'info', 'attributes'), ''],
    ];
    const settings: AttributeRule['settings'] = [];
    for (const [file, folder] of sources) {
      const rules = this.attributeRules.get(file) ?? this.readAttributes(file);
      this.attributeRules.set(file, rules);
      const relative = (prefix + treePath).slice(folder.length);
      for (const rule of await rules) {
        if (rule.pattern.ignores(relative)) settings.push(...rule.settings);
      }
    }
    return new Map(settings);
  }

  private readonly matcher = async (patterns: string[]): Promise<Ignore> => {
    const { default: ignore } = await import('ignore');
    const ignorecase = isOn(this.location.config, 'core.ignorecase');
    return ignore({ ignorecase, allowRelativePaths: true }).add(patterns);
  };

  private async readAttributes(file: string): Promise<AttributeRule[]> {
    const lines = (await linesOf(file)).map((line) => line.trim().split(/\s+/));
    return Promise.all(
      lines.map(async ([pattern, ...rest]) => ({
        pattern: await this.matcher([pattern]),
        settings: rest.map(parseSetting),
      })),
    );
  }

  /** From the top down. */
  private filesAbove(treePath: string, name: string): Source[] {
    const { top, prefix } = this.location;
    const segments = (prefix + treePath).replace(/\/$/, '').split('/');
    return segments.map((_, depth) => {
      const above = segments.slice(0, depth);
      return [path.join(top, ...above, name), above.map((folder) => `${folder}/`).join('')];
    });
  }
}

/** Like git, ignores a file of rules that cannot be read. */
async function linesOf(file: string): Promise<string[]> {
  const bytes = await readFile(file).catch(() => Buffer.alloc(0));
  return decodeText(bytes)?.text.split('\n') ?? [];
}
