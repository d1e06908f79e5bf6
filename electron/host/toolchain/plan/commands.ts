/** Recognises the commands of a recipe, and says which steps have the same effect. */
import { quoted, Unsupported } from '../core/errors.ts';
import { type Command, echoed, isTool } from '../make/shell-syntax.ts';
import { fileOf, words } from '../make/patterns.ts';
import { DISK_PROBE } from './probes.ts';
import { Arguments, insideTree } from './arguments.ts';
import { compilerSteps } from './compiler-flags.ts';
import { linkStep } from './linker-flags.ts';
import type { Piece, Step } from './plan.ts';
import { messages } from '../core/messages.ts';

/** These commands have no effect on a build that starts clean and keeps its files in memory. */
const WITHOUT_EFFECT = new Set(words('mkdir rm chmod true : sync ls ctags etags'));

/** Listings such as `kernel.asm` are made only when someone asks for one: see `listings/`. */
export function isListing([first]: readonly Command[]): boolean {
  return isTool(first.words[0] ?? '', 'objdump', 'nm', 'readelf', 'size');
}

export function isMkfs(name: string): boolean {
  return /^mkfs(\.exe)?$/.test(fileOf(name));
}

function objcopySteps(list: readonly string[]): Step[] | undefined {
  const files: string[] = [];
  let format: string | undefined;
  const args = new Arguments(list);
  while (args.next()) {
    if (/^(-[Sg]|--strip-(all|debug|unneeded))$/.test(args.current)) continue;
    if (args.current.startsWith('-')) {
      format = args.valueOf('-O', '--output-target');
      if (format !== 'binary') return undefined;
    } else files.push(insideTree(args.current));
  }
  if (files.length < 1 || files.length > 2) return undefined;
  const [input, output = input] = files;
  if (format) return [{ kind: 'flatten', input, output }];
  return [{ kind: 'write', pieces: [{ file: input }], output }];
}

/** What a command prints, for those whose job is to print. */
function printed({ words: [name, ...args], input, output }: Command): Piece[] | undefined {
  if (name === 'echo') {
    // Shells disagree about escapes, which matters only if the text is kept.
    const ambiguous = args[0] === '-e' || args.some((argument) => argument.includes('\\'));
    return ambiguous && output ? undefined : [{ text: echoed(args) }];
  }
  const files = [...args.filter((argument) => argument !== '-w'), ...(input ? [input] : [])];
  if (files.some((file) => file.startsWith('-'))) return undefined;
  if (name === 'cat') return files.map((file) => ({ file: insideTree(file) }));
  if (isTool(name, 'perl') && files.length === 1) return [{ perl: insideTree(files[0]) }];
  if (name.endsWith('.pl') && files.length === 0) return [{ perl: insideTree(name) }];
  return undefined;
}

function stepsOfCommand(command: Command, exists: (file: string) => boolean): Step[] | undefined {
  const [name = 'cat', ...args] = command.words;
  const pieces = printed({ ...command, words: [name, ...args] });
  if (pieces) {
    if (!command.output || command.output.file === '/dev/null') return [];
    const output = insideTree(command.output.file);
    if (command.output.append && exists(output)) pieces.unshift({ file: output });
    return [{ kind: 'write', pieces, output }];
  }
  if (WITHOUT_EFFECT.has(name) || (name === 'printf' && !command.output)) return [];
  if (name === 'ccache') return stepsOfCommand({ ...command, words: args }, exists);
  if (isTool(name, 'gcc', 'cc', 'clang')) return compilerSteps(args);
  if (isTool(name, 'g++', 'c++', 'clang++')) return compilerSteps(args, 'g++');
  if (isTool(name, 'as', 'gas')) return compilerSteps(['-c', ...args]);
  if (isTool(name, 'ld', 'ld.bfd', 'ld.lld')) return [linkStep(args)];
  if (isTool(name, 'objcopy')) return objcopySteps(args);
  if (isTool(name, 'strip')) return [];

  const files = (): string[] => args.filter((argument) => argument !== '-f').map(insideTree);
  if (isMkfs(name) && args.length > 0) {
    const [output, ...rest] = files();
    return [{ kind: 'mkfs', files: rest, format: DISK_PROBE.object, output }];
  }
  if ((name === 'cp' || name === 'mv') && files().length === 2) {
    const [file, output] = files();
    return [{ kind: 'write', pieces: [{ file }], output }];
  }
  if (name === 'touch') {
    return files()
      .filter((file) => !exists(file))
      .map((output) => ({ kind: 'write', pieces: [], output }));
  }
  return undefined;
}

export function stepsOf(pipeline: readonly Command[], exists: (file: string) => boolean): Step[] {
  const steps = pipeline.length === 1 ? stepsOfCommand(pipeline[0], exists) : undefined;
  if (steps) return steps;
  const text = pipeline.map(({ words }) => words.join(' ')).join(' | ');
  throw new Unsupported(() => messages.runCommand(quoted(text)));
}
