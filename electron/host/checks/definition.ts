import { DebugInfo } from '../../../emulator/inspect/dwarf/debug-info.ts';
import type { ElfFile } from '../../../emulator/inspect/elf.ts';
import type { SourceLine } from './verdict.ts';

/** The first line of the first of these functions that the kernel has. */
export function definitionOf(elf: ElfFile, ...names: string[]): SourceLine | undefined {
  const symbol = names.map((name) => elf.symbol(name)).find(Boolean);
  const frame = symbol && new DebugInfo(elf).framesAt(symbol.address).at(-1);
  return frame && { function: symbol.name, file: frame.file, line: frame.line };
}
