/**
 * Edits the LLVM IR of a file before it is optimised, where no flag makes Clang act like GCC. The
 * IR is as Clang prints it: one instruction to a line, with every special character escaped.
 */
import { REGISTER_NAMES } from '../../../../emulator/cpu/disassemble.ts';
import { REGISTER_SYMBOL } from './gnu-extensions.ts';

const FUNCTION = /^define [^@\n]*(@"[^"\n]*"|@[^(\n]+)\(.* (#\d+).*\{\n[^]*?^\}$/gm;
const LABEL = /^([\w.$-]+):/;

function attributeGroups(ir: string): Map<string, string> {
  const groups = ir.matchAll(/^attributes (#\d+) = \{([^"\n]*)/gm);
  return new Map([...groups].map(([, id, attributes]) => [id, attributes]));
}

/** With no function `static`, the optimiser keeps them all, and `pureFunctions` can see each. */
export function withFunctionsExported(ir: string): string {
  return ir.replace(/^define internal /gm, 'define dso_local ');
}

/** The functions of optimised IR that return, write no memory, and are called rather than inlined. */
export function pureFunctions(optimised: string): Set<string> {
  const groups = attributeGroups(optimised);
  const isPure = (attributes = ''): boolean =>
    /\bwillreturn\b.*\bmemory\((?![^)]*write)/.test(attributes) &&
    !attributes.includes('alwaysinline');
  const functions = [...optimised.matchAll(FUNCTION)];
  return new Set(functions.flatMap(([, name, group]) => (isPure(groups.get(group)) ? name : [])));
}

/** Counts as an effect, so its loop cannot be deleted, but becomes no instruction. */
const SIDE_EFFECT = 'void @llvm.sideeffect()';

/** A loop starts at a block that is branched to from itself or from below. */
function markLoops(lines: string[]): void {
  const blocks = new Map<string, number>();
  const starts = new Set<number>();
  lines.forEach((line, at) => {
    const label = LABEL.exec(line)?.[1];
    if (label !== undefined) blocks.set(label, at);
    for (const [, target] of line.matchAll(/\blabel %([\w.$-]+)/g)) {
      const start = blocks.get(target);
      if (start !== undefined) starts.add(start);
    }
  });
  for (let at of starts) {
    while (lines[at + 1].includes(' = phi ')) at++;
    lines[at] += `\n  call ${SIDE_EFFECT}`;
  }
}

const CALL = /^ {2}(?:(%\S+) = )?call [^@(]*(@"[^"]*"|@[^(]+)\(/;

/**
 * At -O, GCC keeps a loop that has no effect. But it drops a call to one of the `pure` functions
 * whose result is not used, which the marks in their loops would stop Clang from doing.
 */
export function withLoopsKept(ir: string, pure: ReadonlySet<string>): string {
  const marked = ir.replace(FUNCTION, (text) => {
    const used = new Set(text.match(/%[\w.$-]+(?![\w.$-]| = )/g));
    const lines = text.split('\n').filter((line) => {
      const [, result, callee] = CALL.exec(line) ?? [];
      return !pure.has(callee) || used.has(result);
    });
    markLoops(lines);
    return lines.join('\n');
  });
  return `${marked}\ndeclare ${SIDE_EFFECT}\n`;
}

const VARIABLE = String.raw`ptr @"(?:\\01)?${REGISTER_SYMBOL}(\d+)"(?:.*(, !dbg !\d+))?.*`;
const LOAD = new RegExp(String.raw`^  (%\S+) = load (?:volatile )?(\w+), ${VARIABLE}`, 'gm');
const STORE = new RegExp(String.raw`^  store (?:volatile )?((\w+) .*), ${VARIABLE}`, 'gm');

/** Makes each access to a global register variable a move from or to its register. */
export function withRegisterMoves(ir: string): string {
  const read = (_: string, result: string, type: string, register: string, debug = ''): string =>
    `  ${result} = call ${type} asm sideeffect "mv $0, x${register}", "=r"()${debug}`;
  let count = 0;
  const write = (_: string, value: string, type: string, register: string, debug = ''): string => {
    const move = (operand: string): string =>
      `  call void asm sideeffect "mv x${register}, $0", "r"(${operand})${debug}`;
    if (!/^i(8|16|32)$/.test(type)) return move(value);
    // As in the calling convention: a plain `char` is unsigned, and every 32-bit value is signed.
    const wide = `%register.${count++}`;
    return `  ${wide} = ${type === 'i8' ? 'zext' : 'sext'} ${value} to i64\n${move(`i64 ${wide}`)}`;
  };
  return ir.replace(LOAD, read).replace(STORE, write);
}

const ASSEMBLY = /\bcall [^@"]*\basm sideeffect "([^"]*)"/;
const SCRATCH_REGISTER = /\b(a[0-7]|t[0-6])\b/g;

/** Whether a source may leave a value in a register in one `asm`, for another to find there. */
export function mayHoldRegisters(source: string): boolean {
  const statements = source.match(/asm_*\b[\w\s]{0,20}\(\s*"[^;:]{0,999}/g) ?? [];
  return statements.filter((text) => text.match(SCRATCH_REGISTER)).length > 1;
}

/** The lines of the `asm` statements that name a register with no call between them, for each run. */
function runsOfRegisters(lines: readonly string[]): [name: string, lines: number[]][] {
  const runs: [string, number[]][] = [];
  const open = new Map<string, number[]>();
  lines.forEach((line, at) => {
    const code = ASSEMBLY.exec(line)?.[1].replace(/\\\w\w/g, ' ');
    for (const name of new Set(code?.match(SCRATCH_REGISTER))) {
      const run = open.get(name) ?? [];
      if (run.push(at) === 1) runs.push([name, run]);
      open.set(name, run);
    }
    const call = code === undefined ? /\bcall (?!.*(@llvm\.| asm ))/ : /\b(e?call|jalr?)\b/;
    if (call.test(code ?? line)) open.clear();
  });
  return runs;
}

/**
 * Code such as `asm("li a0, 7"); for (…); asm("mv %0, a0")` works with GCC, which takes a0 last
 * for its own use, where Clang takes it first. So Clang is told that the register holds a value
 * from before the first statement until after the last, and that none of them changes it.
 */
export function withRegistersHeld(ir: string): string {
  return ir.replace(FUNCTION, (text) => {
    const lines = text.split('\n');
    const edited = [...lines];
    // The first block has a label only if Clang was built to keep names.
    const entry = LABEL.test(lines[1]) ? 1 : 0;
    for (const [name, run] of runsOfRegisters(lines)) {
      const [first, last] = [run[0], run[run.length - 1]];
      if (!lines.slice(first, last).some((line) => LABEL.test(line))) continue;
      const [slot, register] = [`%held.${name}.${first}`, `{x${REGISTER_NAMES.indexOf(name)}}`];
      for (const at of run) edited[at] = edited[at].replace(`~${register}`, '~{memory}');
      edited[entry] += `\n  ${slot} = alloca i64`;
      edited[first] = `  ${slot}.out = call i64 asm sideeffect "", "=${register}"()
  store i64 ${slot}.out, ptr ${slot}\n${edited[first]}`;
      edited[last] += `\n  ${slot}.in = load i64, ptr ${slot}
  call void asm sideeffect "", "${register}"(i64 ${slot}.in)`;
    }
    return edited.join('\n');
  });
}

/** Whether a source may store to a string literal or a `const` variable, as a test of read-only pages does. */
export function mayWriteConstants(source: string): boolean {
  const namesIn = (pattern: RegExp): string[] =>
    [...source.matchAll(pattern)].map(([, first, second]) => first || second);
  const constants = new Set(namesIn(/\bconst\s[\w ]{0,60}?(\w+)\s?(?:\[\w{0,20}\])?\s?=/g));
  const written = new Set(
    namesIn(/[;{})]\s{0,99}\*(\w+) ?=(?!=)|\b(\w+)\[[^\]\n]{0,40}\] ?=(?!=)/g),
  );
  const isConstant = (operand: string): boolean => operand === '"' || constants.has(operand);
  const pointers = source.matchAll(/\* ?(\w+) ?= ?(?:\([\w *]{1,40}\) ?)?&?("|\w+)/g);
  const casts = namesIn(/\([\w ]{1,40}\* ?\) ?&?("|\w+)[^;=\n]{0,60}(?<![!<>])=(?!=)/g);
  return (
    casts.some(isConstant) ||
    [...pointers].some(([, name, operand]) => written.has(name) && isConstant(operand))
  );
}

/** Clang deletes a store to a constant. GCC keeps it, and the program gets a page fault. */
export function withConstantStoresKept(ir: string): string {
  const constants = new Set(
    [...ir.matchAll(/^(@\S+) = [\w ]*\bconstant /gm)].map(([, name]) => name),
  );
  const isConstant = (line: string): boolean =>
    line.match(/@[\w.$]+/g)?.some((name) => constants.has(name)) ?? false;
  return ir.replace(FUNCTION, (text) => {
    const lines = text.split('\n');
    if (!lines.some((line) => /^ {2}(store|%\S+ = getelementptr) /.test(line) && isConstant(line)))
      return text;
    const locals = new Set([...text.matchAll(/^ {2}(%\S+) = alloca /gm)].map(([, name]) => name));
    const kept = (line: string): string =>
      locals.has(/, ptr (%[^\s,]+), align/.exec(line)?.[1] ?? '')
        ? line
        : line.replace(/^ {2}store (?!volatile|atomic)/, '$&volatile ');
    return lines.map(kept).join('\n');
  });
}
