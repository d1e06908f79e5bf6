import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { CHECKOUT, scratchFolder } from '../../support/scratch.ts';

export const SPECIMEN = path.join(
  CHECKOUT,
  'tests',
  'emulator',
  'inspect',
  'fixtures',
  'specimen.c',
);

const SCRIPT =
  'SECTIONS { . = 0x80000000; .text : { *(.text.entry) *(.text*) } .rodata : { *(.rodata*) } .data : { *(.data* .sdata*) } }';
const COMMON = [
  '-march=rv64imac',
  '-mabi=lp64',
  '-mcmodel=medany',
  '-ffreestanding',
  '-fno-omit-frame-pointer',
];

function zig() {
  const manifest = createRequire(import.meta.url).resolve(
    `@zigc/${process.platform}-${process.arch}/package.json`,
  );
  return path.join(path.dirname(manifest), 'bin', process.platform === 'win32' ? 'zig.exe' : 'zig');
}

/** Compiles and links the specimen as `src/specimen.c`, and returns the path of its ELF file. */
export function buildSpecimen(compiler: 'clang' | 'gcc', flags: string) {
  const cwd = scratchFolder();
  mkdirSync(path.join(cwd, 'src'));
  copyFileSync(SPECIMEN, path.join(cwd, 'src', 'specimen.c'));
  writeFileSync(path.join(cwd, 'link.ld'), SCRIPT);
  const compile = [...COMMON, ...flags.split(' '), '-c', 'src/specimen.c', '-o', 'specimen.o'];
  const link = ['-T', 'link.ld', 'specimen.o', '-o', 'specimen'];
  const run = (tool: string, parameters: string[]) =>
    execFileSync(tool, parameters, { cwd, stdio: 'pipe' });
  if (compiler === 'gcc') {
    run('riscv64-unknown-elf-gcc', compile);
    run('riscv64-unknown-elf-ld', link);
  } else {
    run(zig(), ['clang', '--target=riscv64-unknown-elf', ...compile]);
    run(zig(), ['ld.lld', ...link]);
  }
  return path.join(cwd, 'specimen');
}
