/** Finds the code of a build that uses floating point, which traps unless the kernel turns it on. */
import { readFile } from 'node:fs/promises';
import { callsIn, codeOf } from '../../../../emulator/inspect/code-scan.ts';
import { DebugInfo } from '../../../../emulator/inspect/dwarf/debug-info.ts';
import { type ElfSymbol, FormatError, parseElf } from '../../../../emulator/inspect/elf.ts';
import { isFloatingPoint } from '../../../../emulator/rules/crashes/program-fault.ts';
import type { BuildProducts } from '../../toolchain/core/types.ts';

/** The file of each function, by a key that is the same in another build of the tree. */
type Functions = Map<string, string | null>;

function addFunctions(found: Functions, program: string, bytes: Uint8Array): void {
  const elf = parseElf(bytes);
  const debug = new DebugInfo(elf);
  const floatsIn = (symbol: ElfSymbol): number[] =>
    codeOf(elf, symbol).flatMap(([address, { word }]) => (isFloatingPoint(word) ? [address] : []));
  const functions = elf.symbols.filter(({ kind }) => kind === 'function');
  // C does its arithmetic by calling the compiler's library, which is linked whole.
  const isLibrary = ({ name }: ElfSymbol): boolean => name.startsWith('__');
  const library = functions.filter((each) => isLibrary(each) && floatsIn(each).length > 0);
  for (const symbol of functions.filter((each) => !isLibrary(each))) {
    const calls = (library.length > 0 ? callsIn(elf, symbol) : []).filter(({ callee }) =>
      library.some(({ address }) => address === callee.address),
    );
    for (const address of [...floatsIn(symbol), ...calls.map((call) => call.address)]) {
      const frame = debug.framesAt(address).at(0);
      found.set(`${program} ${frame?.function?.name ?? symbol.name}`, frame?.file ?? null);
    }
  }
}

export async function floatingPointIn({ kernel, programs }: BuildProducts): Promise<Functions> {
  const found: Functions = new Map();
  for (const [program, file] of [['/kernel', kernel], ...Object.entries(programs)]) {
    try {
      addFunctions(found, program, await readFile(file));
    } catch (error) {
      // The boot reports a file that cannot be loaded.
      if (!(error instanceof FormatError)) throw error;
    }
  }
  return found;
}
