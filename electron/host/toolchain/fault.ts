import type { Diagnostic } from '../../protocol/build.ts';
import { LIMITS } from './limits.ts';

/** A place in the tree. */
export interface Origin {
  readonly file: string;
  readonly line: number | null;
}

export function diagnostic(
  severity: Diagnostic['severity'],
  message: string,
  origin?: Origin,
): Diagnostic {
  return {
    file: origin?.file ?? null,
    line: origin?.line ?? null,
    column: null,
    severity,
    message,
  };
}

/** Something in the tree stops the build. It reaches the student as a diagnostic. */
export class BuildFault extends Error {
  origin: Origin | undefined;

  constructor(message: string, origin?: Origin) {
    super(message);
    this.origin = origin;
  }

  get diagnostic(): Diagnostic {
    return diagnostic('error', this.message, this.origin);
  }
}

/** The tree may well be right, but asks for more than the embedded toolchain does. */
export class Unsupported extends BuildFault {
  /** The message without its advice. */
  readonly summary: string;

  constructor(what: string, origin?: Origin) {
    const summary = `The embedded toolchain cannot ${what}.`;
    super(`${summary} Build this tree with the container toolchain.`, origin);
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

/** The student's text, short enough for a message. */
export function quoted(text: string): string {
  return `'${text.length > 120 ? `${text.slice(0, 120)}…` : text}'`;
}

/** Bounds the time, memory and stack that evaluating a Makefile or a script may take. */
export class Budget {
  private left: number = LIMITS.evaluationWork;
  private depth = 0;

  constructor(private readonly subject: string) {}

  spend(work: number): void {
    this.left -= work;
    if (this.left < 0) throw new BuildFault(`${this.subject} takes too much work to evaluate.`);
  }

  nested<T>(action: () => T): T {
    if (this.depth >= LIMITS.nesting) {
      throw new BuildFault(`${this.subject} recurses more than ${LIMITS.nesting} levels deep.`);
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
