import { InvalidArgumentError, Option } from 'commander';
import path from 'node:path';
import { toAsciiDigits } from '../protocol/digits.ts';
import { STARTER } from '../host/workspace/open-tree.ts';
import { MakeVariables, parseMakeVariable, ToolchainChoice } from '../protocol/build.ts';

/** `npm run` changes to the checkout's folder, so resolve against the folder where it was typed. */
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

export function repeatable(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

export function toolchainOption(): Option {
  return new Option('--toolchain <name>', 'the toolchain that builds the tree')
    .choices(ToolchainChoice.options)
    .default('auto');
}

export function makeOption(): Option {
  const help = "set a variable, as on make's command line (repeatable)";
  return new Option('--make <NAME=VALUE>', help).argParser((typed, earlier: MakeVariables = []) => {
    const { data } = MakeVariables.safeParse([...earlier, parseMakeVariable(typed)]);
    if (!data) throw new InvalidArgumentError('Give one short line like POLICY=FCFS.');
    return data;
  });
}

/** The ids are validated later, once the assignment has been read. */
export function onlyOption(): Option {
  return new Option('--only <checks>', 'run only these checks, separated by commas').argParser(
    (typed, earlier: string[] = []) => [...earlier, ...typed.split(/[,،]/).map((id) => id.trim())],
  );
}

export function courseOption(): Option {
  return new Option('--course <file>', 'the course file').argParser(userPath);
}

/** The id is validated later, once the course has been read. */
export function assignmentOption(fallback = "the tree's, or else cow"): Option {
  const help = `syscalls, scheduling, cow, lazy, one of the course's own, or ./FOLDER (default: ${fallback})`;
  return new Option('--assignment <id>', help).argParser((typed) =>
    /[\\/]|^\.\.?$/.test(typed) ? userPath(typed) : typed,
  );
}

export function baseOption(
  help = "the original tree, before any changes (default: the course's base, or the starter)",
): Option {
  return new Option('--base <tree>', help).argParser((typed) =>
    typed === STARTER ? STARTER : userPath(typed),
  );
}
