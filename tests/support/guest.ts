import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { buildTree } from '../../electron/host/toolchain/build-tree.ts';
import type { BuildProducts } from '../../electron/host/toolchain/core/types.ts';
import { type ElfFile, parseElf } from '../../emulator/inspect/elf.ts';
import { Machine, type MachineOptions } from '../../emulator/machine.ts';
import { RAM_BASE } from '../../emulator/view.ts';

export const HAS_GCC = spawnSync('riscv64-unknown-elf-gcc', ['--version']).status === 0;

/** The toolchains that tests can build with here: Clang always, and the host's GCC if it has one. */
export const TOOLCHAINS = HAS_GCC ? (['embedded', 'host'] as const) : (['embedded'] as const);

/** Builds a tree, and throws with the compiler's words if that fails. */
export async function buildGuest(
  root: string,
  toolchain: 'embedded' | 'host' | 'container' = 'embedded',
): Promise<BuildProducts> {
  const { products, diagnostics } = await buildTree({ root, toolchain });
  if (products) return products;
  const lines = diagnostics.map(({ file, line, message }) => `${file}:${line}: ${message}`);
  throw new Error(`The tree does not build:\n${lines.join('\n')}`);
}

/** A hart that starts late may say so after the first prompt. */
const PROMPT = /\$ (hart \d+ starting\n)*$/;
const SLICE = 2_000_000;
/** In instructions, so that a slow computer gives the same result. */
const PATIENCE = 20_000_000_000;
/** A minute of the guest's time. */
const IDLE_PATIENCE = 600_000_000;

/** A built tree on a machine in this process. Nothing runs before `boot`, so hooks can go on. */
export class Guest {
  readonly machine: Machine;
  readonly kernel: ElfFile;
  /** All that the console has shown. */
  output = '';
  /** How many instructions run between two calls of `onSlice`. */
  slice = SLICE;
  onSlice: () => void = () => undefined;

  constructor(
    products: Pick<BuildProducts, 'kernel' | 'disk' | 'board'>,
    options: Partial<MachineOptions> = {},
  ) {
    this.kernel = parseElf(readFileSync(products.kernel));
    this.machine = new Machine({
      ...products.board,
      seed: 1,
      disk: new Uint8Array(readFileSync(products.disk)),
      onConsole: (byte) => (this.output += String.fromCharCode(byte)),
      ...options,
    });
    for (const { physicalAddress, data } of this.kernel.segments) {
      if (data.length > 0) this.machine.load(physicalAddress, data);
    }
    // As on QEMU. An older tree does not export `_entry`, so its ELF may name no entry at all.
    this.machine.start(RAM_BASE);
  }

  /** Runs to the shell's first prompt. */
  boot(): this {
    this.runUntil(() => PROMPT.test(this.output));
    return this;
  }

  type(text: string): void {
    this.machine.input(Buffer.from(text));
  }

  /** Types a line, and returns what is printed after its echo, up to and with `until`. */
  exec(command: string, until: RegExp = PROMPT): string {
    const start = this.output.length;
    const reply = (): string => {
      const echo = this.output.indexOf(`${command}\n`, start);
      return this.output.slice(echo < 0 ? start : echo + command.length + 1);
    };
    this.type(`${command}\n`);
    this.runUntil(() => until.test(reply()));
    return reply();
  }

  /** Runs, skipping idle time, until `done`. Throws with the console's last words if it never is. */
  runUntil(done: () => boolean, patience = PATIENCE): void {
    const { machine } = this;
    const limit = machine.instructions + patience;
    let skipped = 0;
    while (!done()) {
      const result = machine.run(this.slice);
      this.onSlice();
      if (done()) return;
      const next = result === 'idle' ? (machine.nextEventTime() ?? Infinity) : machine.time;
      skipped += next - machine.time;
      if (result === 'poweroff' || machine.instructions > limit || skipped > IDLE_PATIENCE) {
        throw new Error(
          `The guest never got there. Its console ends:\n${this.output.slice(-2000)}`,
        );
      }
      if (result === 'idle') machine.skipTo(next);
    }
  }
}
