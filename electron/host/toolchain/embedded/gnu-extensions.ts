/** GCC's extensions that Clang lacks, rewritten in the copy of a source that Clang reads. */
import { REGISTER_NAMES } from '../../../../emulator/cpu/disassemble.ts';
import { blanked, isCOrCxx, withoutComments } from '../core/c-text.ts';

/**
 * Clang has global register variables only of 64 bits, and only in a register that it never uses.
 * So each becomes an `extern` whose symbol is this prefix and the register's number, and
 * `llvm-ir.ts` turns its loads and stores into moves.
 */
export const REGISTER_SYMBOL = 'register x';

/** A string, a brace, or `register … asm("NAME")` with no initial value. */
const TOKEN =
  /extern\s*"C"\s*\{|\bnamespace\b[\w\s:]{0,99}\{|"(?:[^"\\\n]|\\.){0,4096}"|'\\?.'|[{}]|\bregister\b([^;={}"]{1,200}\b_{0,2}asm_{0,2}\s*\(\s*")(\w+)(?="\s*\)[^;={}]{0,200};)/g;
const DIRECTIVE = /^[ \t]*#(?:.*\\\n)*.*/gm;

interface RegisterVariable {
  readonly start: number;
  /** Where the register's name is. */
  readonly nameStart: number;
  readonly nameEnd: number;
  readonly register: number;
  /** Inside a function. */
  readonly isLocal: boolean;
}

function registerNumber(name: string): number {
  const number = Number(/^x([12]?\d|3[01])$/.exec(name)?.[1] ?? -1);
  return number >= 0 ? number : REGISTER_NAMES.indexOf(name === 'fp' ? 's0' : name);
}

function registerVariables(text: string): RegisterVariable[] {
  if (!text.includes('register') || !text.includes('asm')) return [];
  const found: RegisterVariable[] = [];
  let depth = 0;
  for (const match of withoutComments(text).replace(DIRECTIVE, blanked).matchAll(TOKEN)) {
    const { 0: token, 2: name, index: start } = match;
    if (token === '{') depth++;
    else if (token === '}') depth = Math.max(depth - 1, 0);
    else if (token.startsWith('register') && registerNumber(name) >= 0) {
      const nameEnd = start + token.length;
      const register = registerNumber(name);
      found.push({
        start,
        nameStart: nameEnd - name.length,
        nameEnd,
        register,
        isLocal: depth > 0,
      });
    }
  }
  return found;
}

/** The numbers of the registers that hold a file's global register variables. */
export function globalRegisters(bytes: Buffer): number[] {
  return registerVariables(bytes.toString('latin1')).flatMap(({ register, isLocal }) =>
    isLocal ? [] : register,
  );
}

/** Students turn optimisation off in these ways, to keep a loop that only passes time. */
const ATTRIBUTE_O0 =
  /(?=_{0,2}optimize)(?<=__attribute__\s{0,9}\(\([\w\s,]{0,99})\b_*optimize_* *\( *"?-?O?0"? *\)/g;
const PRAGMA_O0 = /^[ \t]*#[ \t]*pragma[ \t]+GCC[ \t]+optimize[ (]*"?-?O?0\b.*/gm;
const PRAGMA_RESTORE = /^[ \t]*#[ \t]*pragma[ \t]+GCC[ \t]+(pop|reset)_options\b.*/gm;

/** With GCC, a local register variable that is never set reads as what its register holds. */
function initialValue(before: string, after: string, register: number): string {
  const name = /^[^,]*?(\w+)\s+_{0,2}asm_{0,2}\s*\(\s*"$/.exec(before)?.[1];
  if (!name || after.includes(',') || /\b(float|double)\b/.test(before)) return '';
  const read = `long value_; __asm__ volatile("mv %0, x${register}" : "=r"(value_)); value_;`;
  return ` = (__typeof__(${name}))({ ${read} })`;
}

/** Every line keeps its number. A file that needs no change is returned as it is. */
export function forClang(name: string, bytes: Buffer): Buffer {
  if (!isCOrCxx(name)) return bytes;
  const original = bytes.toString('latin1');
  const parts: string[] = [];
  let done = 0;
  for (const { start, nameStart, nameEnd, register, isLocal } of registerVariables(original)) {
    const declaration = original.slice(start, nameStart);
    const end = isLocal ? original.indexOf(';', nameEnd) : nameEnd;
    if (isLocal)
      parts.push(
        original.slice(done, end),
        initialValue(declaration, original.slice(nameEnd, end), register),
      );
    else
      parts.push(
        original.slice(done, start),
        declaration.replace('register', 'extern  '),
        REGISTER_SYMBOL + register,
      );
    done = end;
  }
  let text = parts.join('') + original.slice(done);
  if (text.includes('optimize')) {
    text = text
      .replace(ATTRIBUTE_O0, (attribute) => 'optnone'.padEnd(attribute.length))
      .replace(PRAGMA_O0, '#pragma clang optimize off')
      .replace(PRAGMA_RESTORE, '#pragma clang optimize on');
  }
  return text === original ? bytes : Buffer.from(text, 'latin1');
}
