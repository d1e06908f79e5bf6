import { BuildError, type Origin } from '../core/errors.ts';
import { messages } from '../core/messages.ts';
import { closingBracket, splitArguments } from './variables.ts';

interface Open {
  /** `waiting` until a branch is taken, and `done` after it, or when all of it is skipped. */
  state: 'taking' | 'waiting' | 'done';
  hadElse: boolean;
  readonly origin: Origin;
}

const DIRECTIVE = /^(ifdef|ifndef|ifeq|ifneq|else|endif)(?:\s+(?![\s=]|[:+?]=)|$)/;

/** Tracks the conditional directives, such as `ifeq`, of one file. */
export class Conditionals {
  private readonly open: Open[] = [];

  constructor(
    private readonly expand: (text: string) => string,
    private readonly isDefined: (name: string) => boolean,
  ) {}

  /** Whether lines count at this point. */
  get active(): boolean {
    return (this.open.at(-1)?.state ?? 'taking') === 'taking';
  }

  /** False if the line is not a conditional directive. */
  handle(line: string, origin: Origin): boolean {
    const match = DIRECTIVE.exec(line);
    if (!match) return false;
    const keyword = match[1];
    const innermost = this.open.at(-1);
    if (keyword.startsWith('if')) {
      this.open.push({ state: this.active ? this.test(line) : 'done', hadElse: false, origin });
    } else if (!innermost) {
      throw new BuildError(() => messages.noIf(keyword));
    } else if (keyword === 'endif') {
      this.open.pop();
    } else {
      if (innermost.hadElse) throw new BuildError(() => messages.secondElse);
      const condition = line.slice(match[0].length);
      innermost.hadElse = !condition.startsWith('if');
      if (innermost.state !== 'waiting') innermost.state = 'done';
      else innermost.state = innermost.hadElse ? 'taking' : this.test(condition);
    }
    return true;
  }

  finish(): void {
    const unclosed = this.open.at(-1);
    if (unclosed) throw new BuildError(() => messages.noEndif, unclosed.origin);
  }

  private test(line: string): Open['state'] {
    const [head, keyword] = DIRECTIVE.exec(line) ?? ['', ''];
    const operand = line.slice(head.length).trim();
    const holds = keyword.endsWith('def')
      ? this.isDefined(this.expand(operand).trim())
      : this.areEqual(operand);
    return holds === keyword.startsWith('ifn') ? 'waiting' : 'taking';
  }

  private areEqual(operand: string): boolean {
    if (operand.startsWith('(')) {
      const sides = splitArguments(operand.slice(1, closingBracket(operand, 0)), 2);
      if (sides.length === 2) {
        return this.expand(sides[0].trimEnd()) === this.expand(sides[1].trimStart());
      }
    }
    const strings = /^("[^"]*"|'[^']*')\s*("[^"]*"|'[^']*')/.exec(operand);
    if (!strings) throw new BuildError(() => messages.badComparison);
    return this.expand(strings[1].slice(1, -1)) === this.expand(strings[2].slice(1, -1));
  }
}
