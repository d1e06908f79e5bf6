/** Runs instructions on seeded operands, most of which lie where rounding and flags are hard. */
import type { Definition } from '../../../emulator/cpu/definition.ts';
import { DOUBLE, type FloatFormat, SINGLE } from '../../../emulator/cpu/float/format.ts';
import { hex } from '../../../emulator/hex.ts';
import { printedHere, printedOnQemu, TABLE } from './on-qemu.ts';
import { Random } from './random-program.ts';

export const FPU_ON = 'li t0, 0x2000; csrs mstatus, t0';

/** Random bits, or runs of ones and zeros, which make ties and long carries. */
function pattern(random: Random): bigint {
  const run = () => (1n << BigInt(random.below(65))) - 1n;
  const noise = [0, 1, 2, 3].reduce((bits) => (bits << 16n) | BigInt(random.below(1 << 16)), 0n);
  return BigInt.asUintN(
    64,
    random.pick([noise, noise, noise & run(), run() ^ run(), ~run(), run(), 0n]),
  );
}

function float(random: Random, format: FloatFormat): bigint {
  if (random.below(40) === 0) return pattern(random);
  const top = Number(format.infinity / format.leadingBit);
  const one = top >> 1;
  // Around 1, the ends of this format and of a single, and the ends of the integers.
  const centre = random.pick([0, 0, top, one, one, one, one + 31, one + 63, one - 126, one + 127]);
  const spread = random.pick([0, 1, 2, format.precision + 2, top]);
  const field = Math.min(top, Math.max(0, centre + random.below(2 * spread + 1) - spread));
  const magnitude = BigInt(field) * format.leadingBit + (pattern(random) % format.leadingBit);
  return format.boxed(format.signed(random.below(2) === 0, magnitude));
}

function formatRead({ meaning }: Definition): FloatFormat | undefined {
  if (meaning.kind !== 'float' || meaning.registers[1] === 'x') return undefined;
  return (meaning.format === SINGLE) === (meaning.operation === 'fromOther') ? DOUBLE : SINGLE;
}

/** Returns how many results were compared, and describes the first few that differ from QEMU's. */
export function compareWithQemu(definitions: readonly Definition[], seed: number, rows: number) {
  const random = new Random(seed);
  const tables = [undefined, SINGLE, DOUBLE];
  const data = tables.flatMap((format) =>
    Array.from({ length: rows }, () => {
      const [a, b, c] = [0, 1, 2].map(() => (format ? float(random, format) : pattern(random)));
      // Operands that nearly cancel, and `NX` already set, which allows the host's arithmetic.
      const near = a ^ (format?.signBit ?? 0n) ^ BigInt(random.below(4));
      const fcsr = (random.pick([0, 0, 1, 2, 3, 4]) << 5) | Number(random.below(4) === 0);
      return [a, random.below(8) === 0 ? near : b, c, BigInt(fcsr)];
    }).flat(),
  );
  const firstRow = (definition: Definition) => rows * tables.indexOf(formatRead(definition));
  const loops = definitions.map((definition, index) => {
    const { name, meaning } = definition;
    const files = 'registers' in meaning ? meaning.registers : '';
    const operands = Array.from(files, (file, at) => `${file === 'f' ? 'f' : ''}a${at}`);
    if ('immediate' in meaning && meaning.immediate)
      operands.push(String(random.below(name.endsWith('iw') ? 32 : 64)));
    return `li s0, ${TABLE + 32 * firstRow(definition)}; li s1, ${rows}
      row${index}: call fetch; ${name} ${operands.join(', ')}
      ${files.startsWith('f') ? 'fmv.x.d a0, fa0' : ''}; call print; csrr a0, fcsr; call print
      addi s0, s0, 32; addi s1, s1, -1; bnez s1, row${index}`;
  });
  const source = `${FPU_ON}; j start
    fetch: ${[1, 2, 3].map((at) => `ld a${at}, ${8 * at - 8}(s0); fld fa${at}, ${8 * at - 8}(s0)`).join(';')}
    ld t0, 24(s0); csrw fcsr, t0; ret
    start: ${loops.join('\n')}`;
  const [ours, qemu] = [printedHere({ source, data }), printedOnQemu({ source, data })];
  const differences = qemu.flatMap((value, index) => {
    if (ours[index] === value) return [];
    const definition = definitions[Math.floor(index / 2 / rows)];
    const row = 4 * (firstRow(definition) + ((index >> 1) % rows));
    const operands = data.slice(row, row + 4).map(hex);
    return `${definition.name} ${operands.join(' ')}: ${hex(ours[index])}, not ${hex(value)}`;
  });
  return { compared: qemu.length / 2, differences: differences.slice(0, 10) };
}
