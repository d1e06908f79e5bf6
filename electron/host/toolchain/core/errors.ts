import type { LazyText } from '../../platform/language.ts';
import type { Diagnostic } from '../../../protocol/build.ts';
import { LIMITS } from '../limits.ts';
import { messages } from '../messages.ts';

/** A place in the tree. */
export interface Origin {
  readonly file: string;
  readonly line: number | null;
}

/** A tool's message is a string. The lab's own follows the language for as long as it is kept. */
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
export class BuildFault extends Error {
  constructor(
    private readonly wording: LazyText,
    public origin?: Origin,
  ) {
    super(wording());
  }

  get diagnostic(): Diagnostic {
    return diagnostic('error', this.wording, this.origin);
  }
}

/** The tree may well be right, but asks for more than the embedded toolchain does. */
export class Unsupported extends BuildFault {
  /** The message without its advice. */
  readonly summary: LazyText;

  constructor(what: LazyText, origin?: Origin) {
    const summary = (): string => messages.cannot(what());
    super(() => `${summary()} ${messages.useContainer}`, origin);
    this.summary = summary;
  }
}

/** Runs `action`, and lays at `origin` any fault that does not say where it arose. */
export function blaming<T>(origin: Origin, action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (error instanceof BuildFault) error.origin ??= origin;
    throw error;
  }
}

export function unlessBuildError<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    if (error instanceof BuildFault) return undefined;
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
    if (this.left < 0) throw new BuildFault(() => messages.tooMuchWork(this.subject()));
  }

  nested<T>(action: () => T): T {
    if (this.depth >= LIMITS.nesting) {
      throw new BuildFault(() => messages.tooDeep(this.subject(), LIMITS.nesting));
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
