import { InvalidArgumentError, Option } from 'commander';
import path from 'node:path';
import { toAsciiDigits } from '../protocol/digits.ts';
import { STARTER } from '../host/workspace/open-tree.ts';
import { ToolchainChoice } from '../protocol/build.ts';

/** `npm run` moves to the checkout; a relative path still means what it meant where it was typed. */
export function userPath(typed: string): string {
  const { INIT_CWD, npm_lifecycle_event: script } = process.env;
  const typedToNpm = (script === 'xv6lab' || script === 'start') && INIT_CWD !== undefined;
  return path.resolve(typedToNpm ? INIT_CWD : '.', typed);
}

export function integerFrom(min: number, max: number): (typed: string) => number {
  return (typed) => {
    const digits = toAsciiDigits(typed.trim());
    if (!/^\d+$/.test(digits) || Number(digits) < min || Number(digits) > max) {
      throw new InvalidArgumentError(`Give a whole number from ${min} to ${max}.`);
    }
    return Number(digits);
  };
}

/** Timers cannot wait much longer than this. */
const MAX_SECONDS = 2_000_000;

export function seconds(typed: string): number {
  const value = Number(toAsciiDigits(typed));
  if (!(value > 0 && value <= MAX_SECONDS)) {
    throw new InvalidArgumentError(`Give a number of seconds above 0, up to ${MAX_SECONDS}.`);
  }
  return value;
}

/** The assignment, which is read later, says whether they exist. */
export function checkIds(typed: string, earlier: string[] = []): string[] {
  return [...earlier, ...typed.split(/[,،]/).map((name) => name.trim())];
}

export function repeatable(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

export function toolchainOption(): Option {
  return new Option('--toolchain <name>', 'what builds the tree')
    .choices(ToolchainChoice.options)
    .default('auto');
}

export function courseOption(): Option {
  return new Option('--course <file>', 'the course file').argParser(userPath);
}

export function baseOption(
  help = 'the tree that TREE changes (default: the course base, or the starter)',
): Option {
  return new Option('--base <tree>', help).argParser((typed) =>
    typed === STARTER ? STARTER : userPath(typed),
  );
}
