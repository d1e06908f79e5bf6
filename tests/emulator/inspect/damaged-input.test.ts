import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { readKernel } from '../../../electron/host/machine/boot.ts';
import { backtrace } from '../../../emulator/inspect/backtrace.ts';
import { DebugInfo } from '../../../emulator/inspect/dwarf/debug-info.ts';
import { evaluate, type ExpressionContext } from '../../../emulator/inspect/dwarf/expression.ts';
import { type ElfFile, FormatError, parseElf } from '../../../emulator/inspect/elf.ts';
import { GuestMemory, NO_FRAME } from '../../../emulator/inspect/guest-memory.ts';
import { findKernelLayout } from '../../../emulator/kernel/layout.ts';
import {
  formatValue,
  membersOf,
  readVariable,
  type Value,
} from '../../../emulator/inspect/values.ts';
import { RAM_BASE } from '../../../emulator/view.ts';
import { buildSpecimen } from './specimen.ts';

const memory = new GuestMemory(new Uint8Array(1 << 16).fill(0x80));
const space = memory.through(NO_FRAME);
const context: ExpressionContext = {
  register: () => BigInt(RAM_BASE + 4096),
  read: (address, size) => space.unsigned(Number(address), size),
  cfa: BigInt(RAM_BASE + 8192),
};

/** Any exception but a `FormatError` gets through, and fails the test. */
function refuses(read: () => unknown) {
  try {
    read();
    return false;
  } catch (error) {
    if (error instanceof FormatError) return true;
    throw error;
  }
}

function showAll(value: Value) {
  formatValue(value, space);
  for (const member of membersOf(value)) formatValue(member.value, space);
}

/** Asks every kind of question, and says whether any was refused. */
function askAll(elf: ElfFile) {
  const debug = new DebugInfo(elf);
  const addresses = Array.from({ length: 12 }, (_, step) => RAM_BASE + step * 22);
  // These two promise to throw nothing at all.
  findKernelLayout(debug);
  const registers = Array.from({ length: 32 }, () => BigInt(RAM_BASE + 80));
  backtrace(debug, memory, { pc: RAM_BASE + 100, registers, root: NO_FRAME, sepc: null });
  const questions = [
    () => debug.functions(),
    () => debug.addressesOf('src/specimen.c', 30),
    () =>
      debug.globals().forEach((global) => showAll(readVariable(global, { address: 0, context }))),
    () => addresses.forEach((address) => debug.callFrames.rulesAt(address)),
    () => {
      for (const address of addresses) {
        const variables = debug.framesAt(address).flatMap((frame) => frame.variables());
        for (const variable of variables) showAll(readVariable(variable, { address, context }));
      }
    },
  ];
  return questions.map(refuses).includes(true);
}

const byte = fc.oneof(fc.nat(255), fc.constantFrom(0, 1, 0x7f, 0x80, 0xff));
const damage = fc.array(fc.tuple(fc.noBias(fc.nat()), byte), { minLength: 1, maxLength: 4 });

describe.each(['-O2 -gdwarf-2', '-O2 -gdwarf-5 -ffunction-sections -fasynchronous-unwind-tables'])(
  'a program built with %s',
  (flags) => {
    const sound = new Uint8Array(readFileSync(buildSpecimen('clang', flags)));

    function expectSomeRefused(regions: (bytes: Uint8Array) => Uint8Array[], numRuns: number) {
      const outcomes = new Set<boolean>();
      fc.assert(
        fc.property(fc.noBias(fc.nat()), damage, (which, changes) => {
          const bytes = sound.slice();
          const choices = regions(bytes);
          const region = choices[which % choices.length];
          for (const [at, value] of changes) region[at % region.length] = value;
          outcomes.add(refuses(() => parseElf(bytes)) || askAll(parseElf(bytes)));
        }),
        { numRuns },
      );
      expect(outcomes).toEqual(new Set([true, false]));
    }

    it('is read whole when it is undamaged', () => {
      expect(askAll(parseElf(sound))).toBe(false);
    });

    it('is read or refused when its headers or symbols are damaged', () => {
      const sectionsAt = new DataView(sound.buffer).getUint32(40, true);
      expectSomeRefused(
        (bytes) => [
          bytes.subarray(0, 240),
          bytes.subarray(sectionsAt),
          parseElf(bytes).section('.symtab')!.data,
        ],
        120,
      );
    });

    it('is read or refused when its debug information is damaged', () => {
      expectSomeRefused(
        (bytes) =>
          parseElf(bytes)
            .sections.filter(({ name }) => /debug|eh_frame/.test(name))
            .map(({ data }) => data),
        300,
      );
    });

    it('is refused when it is truncated anywhere', () => {
      fc.assert(
        fc.property(fc.integer({ min: 4, max: sound.length - 1 }), (length) => {
          expect(() => parseElf(sound.subarray(0, length))).toThrow(/truncated/);
        }),
      );
    });

    it.each([
      [0, 0x4d, 'not an ELF file'],
      [4, 1, 'not 64-bit'],
      [5, 2, 'big-endian'],
      [16, 1, 'not yet linked'],
      [18, 62, 'machine type 62'],
    ])('is refused with the cause when byte %i is %i', (offset, value, cause) => {
      expect(() => readKernel(sound.with(offset, value), 'kernel')).toThrow(cause);
    });
  },
);

it('evaluates or refuses any expression', () => {
  const outcomes = new Set<boolean>();
  fc.assert(
    fc.property(fc.uint8Array({ maxLength: 12 }), (bytes) => {
      outcomes.add(refuses(() => evaluate(Uint8Array.of(0x31, 0x35, 0x4f, ...bytes), context)));
    }),
    { numRuns: 2000 },
  );
  expect(outcomes.size).toBe(2);
});
