import type { LazyText } from '../../platform/language.ts';
import type { Diagnostic } from '../../../protocol/build.ts';
import { LIMITS } from './limits.ts';
import { messages } from './messages.ts';

/** A location in the tree. */
export interface Origin {
  readonly file: string;
  readonly line: number | null;
}

/** A tool's message is a string. The lab's own is translated each time it is read. */
export function diagnostic(
  severity: Diagnostic['severity'],
  message: string | LazyText,
  origin?: Origin,
): Diagnostic {
  return {
    file: origin?.file ?? null,
    line: origin?.line ?? null,
    column: null,
    severity,
    get message() {
      return typeof message === 'string' ? message : message();
    },
  };
}

/** Something in the tree stops the build. It reaches the student as a diagnostic. */
export class BuildError extends Error {
  constructor(
    private readonly describe: LazyText,
    public origin?: Origin,
  ) {
    super(describe());
  }

  get diagnostic(): Diagnostic {
    return diagnostic('error', this.describe, this.origin);
  }
}

/** The tree may well be right, but asks for more than the embedded toolchain does. */
export class Unsupported extends BuildError {
  /** The message without its advice. */
  readonly summary: LazyText;

  constructor(what: LazyText, origin?: Origin) {
    const summary = (): string => messages.cannot(what());
    super(() => `${summary()} ${messages.useContainer}`, origin);
    this.summary = summary;
  }
}

/** Runs `action`, and gives `origin` to any `BuildError` that has no location yet. */
export function withOrigin<T>(origin: Origin, action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (error instanceof BuildError) error.origin ??= origin;
    throw error;
  }
}

export function unlessBuildError<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    if (error instanceof BuildError) return undefined;
    throw error;
  }
}

/** The student's text, short enough for a message. */
export function quoted(text: string): string {
  return `'${text.length > 120 ? `${text.slice(0, 120)}…` : text}'`;
}

/** Bounds the time, memory and stack that evaluating a Makefile or a script may take. */
export class Budget {
  private left: number = LIMITS.evaluationWork;
  private depth = 0;

  constructor(private readonly subject: LazyText) {}

  spend(work: number): void {
    this.left -= work;
    if (this.left < 0) throw new BuildError(() => messages.tooMuchWork(this.subject()));
  }

  nested<T>(action: () => T): T {
    if (this.depth >= LIMITS.nesting) {
      throw new BuildError(() => messages.tooDeep(this.subject(), LIMITS.nesting));
    }
    // A call costs about as much as copying this many characters.
    this.spend(16);
    this.depth++;
    try {
      return action();
    } finally {
      this.depth--;
    }
  }
}
