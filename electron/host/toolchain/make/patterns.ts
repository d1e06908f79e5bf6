/** Make's two kinds of pattern: `%` in rules and functions, `*` in file names. */
import type { Budget } from '../core/errors.ts';
import { type Files, treePath } from '../core/sources.ts';

export function words(text: string): string[] {
  return text.match(/[^ \t\n]+/g) ?? [];
}

/** What `%` stands for when `pattern` matches `word`. */
export function stemOf(pattern: string, word: string): string | undefined {
  const percent = pattern.indexOf('%');
  if (percent < 0) return pattern === word ? '' : undefined;
  const end = word.length - (pattern.length - percent - 1);
  const matches =
    end >= percent &&
    word.startsWith(pattern.slice(0, percent)) &&
    word.endsWith(pattern.slice(percent + 1));
  return matches ? word.slice(percent, end) : undefined;
}

export function withStem(pattern: string, stem: string): string {
  return pattern.replace('%', () => stem);
}

export function folderOf(name: string): string {
  return name.slice(0, name.lastIndexOf('/') + 1);
}

export function fileOf(name: string): string {
  return name.slice(name.lastIndexOf('/') + 1);
}

/** Every file and folder in the tree that `pattern` names, sorted. */
export function glob(pattern: string, files: Files, budget: Budget): string[] {
  const inside = treePath(pattern);
  if (inside === undefined) return [];
  const parts = inside.split('/');
  const found = new Set<string>();
  for (const name of files.keys()) {
    budget.spend(4);
    const segments = name.split('/', parts.length);
    const matches = (part: string, at: number): boolean => wildMatch(part, segments[at], budget);
    if (segments.length === parts.length && parts.every(matches)) found.add(segments.join('/'));
  }
  return [...found].sort().map((name) => (pattern.startsWith('./') ? `./${name}` : name));
}

/** As in the shell, a pattern that matches nothing stands for itself. */
export function globOrSelf(pattern: string, files: Files, budget: Budget): string[] {
  const found = /[*?[]/.test(pattern) ? glob(pattern, files, budget) : [];
  return found.length > 0 ? found : [pattern];
}

/** Backs up only to the last star: a regular expression could take exponential time. */
export function wildMatch(pattern: string, name: string, budget: Budget): boolean {
  if (name.startsWith('.') && !pattern.startsWith('.')) return false;
  budget.spend(pattern.length);
  const tokens = pattern.match(/\[[^\][]+\]|[^]/g) ?? [];
  let [token, at, star, resume] = [0, 0, -1, 0];
  while (at < name.length) {
    budget.spend(tokens[token]?.length ?? 1);
    if (tokens[token] === '*') [star, resume] = [token++, at];
    else if (token < tokens.length && accepts(tokens[token], name[at]))
      [token, at] = [token + 1, at + 1];
    else if (star >= 0) [token, at] = [star + 1, ++resume];
    else return false;
  }
  return tokens.slice(token).every((rest) => rest === '*');
}

function accepts(token: string, character: string): boolean {
  if (token.length === 1) return token === '?' || token === character;
  const negated = '!^'.includes(token[1]);
  return negated !== characterSet(token.slice(negated ? 2 : 1, -1)).includes(character);
}

/** Spells out ASCII ranges such as `a-z`. */
export function characterSet(ranges: string): string {
  return ranges.replace(/([ -~])-([ -~])/g, (_, from: string, to: string) => {
    const first = from.charCodeAt(0);
    const length = to.charCodeAt(0) - first + 1;
    return String.fromCharCode(...Array.from({ length }, (_, at) => first + at));
  });
}
