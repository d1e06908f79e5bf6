/** Finds the numbers that a tree gives to the system calls that an assignment names. */
import { type ElfFile, parseElf } from '../../../emulator/inspect/elf.ts';
import { findCallTable } from '../../../emulator/kernel/processor/call-names.ts';
import type { Assignment } from '../course/assignment.ts';
import type { FileSet } from '../workspace/sources.ts';
import type { SourceLine } from './verdict.ts';

export interface NamedCall {
  /** As the manifest spells it. */
  readonly name: string;
  /** Undefined if the tree has no such call. */
  readonly number: number | undefined;
  /** The kernel's function for it, if that is known. */
  readonly handler: string | undefined;
  /** It has a number, but the kernel's table has no entry there. */
  readonly isUnlisted: boolean;
  /** Where the kernel's table is defined. */
  readonly table: SourceLine | undefined;
}

/** These three are in `xv6/check-library/lab.h` too. */
export const NO_CALL = 'lab:no-call';
const NUMBERS = 'lab_calls';
const NUMBER_BYTES = 4;

const TABLE = 'syscalls';

/** Neither case nor underscores tell two names apart. */
const plain = (name: string): string => name.replaceAll('_', '').toLowerCase();

/** The text of each C file, with its comments blanked and its lines kept. */
function codeOf(files: FileSet): [file: string, text: string][] {
  const blank = (comment: string): string => comment.replace(/[^\n]/g, ' ');
  return [...files]
    .filter(([file]) => /\.[ch]$/.test(file))
    .map(([file, bytes]) => [
      file,
      bytes.toString('latin1').replace(/\/\/.*|\/\*[^]*?(\*\/|$)/g, blank),
    ]);
}

function bytesAt({ segments }: ElfFile, address: number, size: number): DataView | undefined {
  for (const { physicalAddress, data } of segments) {
    const offset = address - physicalAddress;
    if (offset >= 0 && offset + size <= data.length)
      return new DataView(data.buffer, data.byteOffset + offset, size);
  }
  return undefined;
}

/** A program gets its number from `#define SYS_name`, so that counts before the kernel's table. */
export function findCalls(
  calls: Assignment['calls'],
  files: FileSet,
  kernel: ElfFile,
): NamedCall[] {
  if (Object.keys(calls).length === 0) return [];
  const code = codeOf(files);
  const handlers = findCallTable(kernel);
  const defined = code.flatMap(([, text]) =>
    [...text.matchAll(/\bSYS_(\w+)[ \t=(]+(0x[\da-f]+|\d+)[ul]*[ \t)\r]*(?:,|$)/gim)].map(
      ([, name, number]) => ({ name, number: Number(number) }),
    ),
  );
  const table = code.flatMap(([file, text]) => {
    const line = text.split('\n').findIndex((each) => each.includes(`*${TABLE}[`)) + 1;
    return line > 0 ? { function: TABLE, file, line } : [];
  })[0];

  const numberOf = (spelling: string): number | undefined => {
    const isIt = (name: string): boolean => plain(name) === plain(spelling);
    const numbers = new Set(defined.filter(({ name }) => isIt(name)).map(({ number }) => number));
    const listed = [...handlers].find(([, name]) => isIt(name))?.[0];
    return numbers.size === 1 || listed === undefined ? [...numbers].at(0) : listed;
  };
  /** A kernel may test for a number itself, before it looks in its table. */
  const isTestedFor = (number: number): boolean =>
    defined
      .filter((each) => each.number === number)
      .map(({ name }) => new RegExp(`(case|==)\\s*SYS_${name}\\b|\\bSYS_${name}\\s*==`))
      .some((test) => code.some(([, text]) => test.test(text)));

  return Object.entries(calls).map(([name, others]) => {
    const numbers = [name, ...others].flatMap((spelling) => numberOf(spelling) ?? []);
    const number = numbers.find((each) => handlers.has(each)) ?? numbers.at(0);
    const listed = handlers.get(number ?? -1);
    const handler = listed && kernel.symbol(`sys_${listed}`) ? `sys_${listed}` : listed;
    const isUnlisted =
      number !== undefined && handlers.size > 0 && handler === undefined && !isTestedFor(number);
    return { name, number, handler, isUnlisted, table };
  });
}

/** The header that gives the checks' programs a `SYS_` macro for each call. */
export function callsHeader(calls: Assignment['calls']): string {
  const names = Object.keys(calls);
  return [
    `#define LAB_CALLS ${Math.max(1, names.length)}`,
    ...names.flatMap((name, index) => [
      `#define LAB_CALL_${name} ${index}`,
      `#define SYS_${name} lab_call_number(${index})`,
    ]),
    '',
  ].join('\n');
}

/** Writes a tree's numbers into a check's program, which is thus compiled once for all trees. */
export function withCallNumbers(program: Buffer, calls: readonly NamedCall[]): Buffer {
  const elf = parseElf(program);
  const symbol = calls.length > 0 ? elf.symbol(NUMBERS) : undefined;
  const numbers = symbol && bytesAt(elf, symbol.address, symbol.size);
  calls.forEach(({ number = -1, isUnlisted }, index) =>
    numbers?.setInt32(index * NUMBER_BYTES, isUnlisted ? -1 : number, true),
  );
  return program;
}
