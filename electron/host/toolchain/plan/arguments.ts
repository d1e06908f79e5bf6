import { BuildError, quoted, Unsupported } from '../core/errors.ts';
import { treePath } from '../core/sources.ts';
import { messages } from '../core/messages.ts';

/** A path from a command, which must lie in the tree and must not look like an option. */
export function insideTree(name: string): string {
  const inside = treePath(name);
  if (inside === undefined) {
    throw new BuildError(() => messages.outsideTree(quoted(name)));
  }
  if (/^[-@=]|["\p{Cc}]/u.test(inside))
    throw new Unsupported(() => messages.useAsFileName(quoted(name)));
  return inside;
}

/** Walks over a command's arguments. */
export class Arguments {
  private at = -1;

  constructor(private readonly list: readonly string[]) {}

  get current(): string {
    return this.list[this.at];
  }

  next(): boolean {
    return ++this.at < this.list.length;
  }

  /** If the current argument is one of `options`, its value: `-o x`, `-ox` or `--output=x`. */
  valueOf(...options: string[]): string | undefined {
    const { current } = this;
    if (options.includes(current)) {
      if (!this.next()) throw new BuildError(() => messages.lacksValue(current));
      return this.current;
    }
    for (const option of options) {
      const prefix = option.length === 2 ? option : `${option}=`;
      if (current.startsWith(prefix)) return current.slice(prefix.length);
    }
    return undefined;
  }
}
