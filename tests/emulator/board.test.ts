import { describe, expect, it } from 'vitest';
import type { MachineOptions } from '../../emulator/machine.ts';
import { RAM_BASE } from '../../emulator/view.ts';
import { Guest, runOnBoth, SKIP_TRAPS } from './support/guest.ts';
import {
  type BareProgram,
  HAS_QEMU,
  printedHere,
  printedOnQemu,
  TABLE,
} from './support/on-qemu.ts';

const [FINISHER, RTC, PCI, PLIC] = [0x10_0000, 0x10_1000, 0x3000_0000, 0xc00_0000];
const virtio = (slot: number) => 0x1000_1000 + 0x1000 * slot;
const show = (load: string, ...addresses: number[]) =>
  addresses.map((address) => `li t0, ${address}; ${load} a0, 0(t0); call print;`).join('');
const put = (address: number, value: number, store = 'sw') =>
  `li t0, ${address}; li t1, ${value}; ${store} t1, 0(t0);`;
const drive = (file: string, more: string, bus = '') => [
  ...['-drive', `id=${file},file=${file},format=raw,if=none${more}`],
  ...['-device', `virtio-blk-device,drive=${file}${bus}`],
];

function sameOnQemu(program: BareProgram): bigint[] {
  const printed = printedHere(program);
  expect(printed).toEqual(printedOnQemu(program));
  return printed;
}

/** Each property of a flattened tree, by its path. */
function propertiesIn(words: bigint[]): Map<string, string> {
  const tree = Buffer.from(BigUint64Array.from(words).buffer);
  const text = (at: number) => tree.toString('latin1', at, tree.indexOf(0, at));
  const [found, path] = [new Map<string, string>(), [] as string[]];
  for (let at = tree.readUInt32BE(8), token = 0; token !== 9; at = (at + 3) & ~3) {
    token = tree.readUInt32BE(at);
    at += 4;
    if (token === 1) at += path[path.push(text(at)) - 1].length + 1;
    if (token === 2) path.pop();
    if (token !== 3) continue;
    const name = [...path, text(tree.readUInt32BE(12) + tree.readUInt32BE(at + 4))].join('/');
    found.set(name, tree.toString('hex', at + 8, (at += 8 + tree.readUInt32BE(at))));
  }
  return found;
}

describe.skipIf(!HAS_QEMU)('like QEMU, the board', () => {
  it('has a boot ROM, and describes itself at a1', () => {
    const source = `mv s0, a1; mv a0, a1; call print; mv a0, a2; call print
      ${show('ld', 0x1000, 0x1010, 0x1018, 0x1020, 0x1028)}
      li s1, 700; copy: ld a0, 0(s0); call print; addi s0, s0, 8; addi s1, s1, -1; bnez s1, copy`;
    const [ours, qemu] = [printedHere, printedOnQemu].map((run) => run({ source, harts: 3 }));
    expect(ours.slice(0, 7)).toEqual(qemu.slice(0, 7));
    const [properties, theirs] = [ours, qemu].map((words) => propertiesIn(words.slice(7)));
    const differing = [...properties].filter(([name, value]) => theirs.get(name) !== value);
    // These tell what the lab has, which is less.
    expect(new Set(differing.map(([name]) => name.replace(/.*\//, '')))).toEqual(
      new Set(['riscv,isa', 'mmu-type', 'riscv,ndev', 'ranges']),
    );
    expect(properties.size).toBeGreaterThan(100);
  });

  it('has eight virtio slots, whose disks can be sized byte by byte and written apart', () => {
    const [rings, header, buffer, status] = [0, 0x400, 0x600, 0x800].map((at) => TABLE + at);
    const descriptor = (index: number, address: number, length: number, flags: number) =>
      `${put(rings + 16 * index, address, 'sd')} ${put(rings + 16 * index + 8, length)}
      ${put(rings + 16 * index + 12, flags | ((index + 1) << 16))}`;
    // Resets a disk, and reads or writes its second sector.
    const transfer = (slot: number, writes: number) => `
      ${[
        [0x70, 0],
        [0x70, 11],
        [0x38, 8],
        [0x80, rings],
        [0x90, rings + 0x100],
        [0xa0, rings + 0x200],
        [0x44, 1],
        [0x70, 15],
      ]
        .map(([register, value]) => put(virtio(slot) + register, value))
        .join('')}
      ${descriptor(0, header, 16, 1)} ${descriptor(1, buffer, 512, writes ? 1 : 3)} ${descriptor(2, status, 1, 2)}
      ${put(header, writes)} ${put(header + 8, 1)} ${put(rings + 0x100, 1 << 16)} ${put(virtio(slot) + 0x50, 0)}
      li t0, ${virtio(slot) + 0x60}; wait${slot}${writes}: lw t1, 0(t0); beqz t1, wait${slot}${writes}
      ${show('lbu', status, buffer)}`;
    const slots = [0, 1, 2, 3, 4, 5, 6, 7].map(virtio);
    const printed = sameOnQemu({
      devices: [
        ...drive('first', '', ',bus=virtio-mmio-bus.0'),
        ...drive('second', '', ',bus=virtio-mmio-bus.1'),
        ...drive('last', ',readonly=on'),
      ],
      files: {
        first: new Uint8Array(4096).fill(1),
        second: new Uint8Array(0x102 * 512).fill(2),
        last: new Uint8Array(4096).fill(3),
      },
      source: `${slots.map((base) => show('lwu', base, base + 4, base + 8, base + 12, base + 0x34)).join('')}
        ${show('lbu', virtio(1) + 0x100, virtio(1) + 0x101, virtio(1) + 0x115, virtio(2) + 0x100, virtio(1))}
        ${show('lhu', virtio(1) + 0x100)} ${show('ld', virtio(1) + 0x100)}
        ${transfer(0, 0)} ${transfer(1, 1)} ${transfer(7, 1)} ${transfer(7, 0)} ${transfer(1, 0)}`,
    });
    expect(printed.slice(-10).join('')).toBe('0101110301');
  });

  it('has a PCI bus, on which an e1000 that is asked for can be found and sized', () => {
    const card = PCI + 0x8000;
    const probe = `${show('lwu', PCI, PCI + 8, PCI + 0x2c, card, card + 8, card + 0x1000, PCI + 0x10_0000, 0x4000_0000)}
      ${show('lhu', PCI + 2)} ${show('lbu', PCI + 0xb, 0x300_0000)}
      ${put(card + 4, 7, 'sh')} ${put(card + 0x10, -1)} ${show('lwu', card + 4, card + 0x10)}`;
    expect(sameOnQemu({ source: probe })[3]).toBe(0xffff_ffffn);
    expect(sameOnQemu({ source: probe, devices: ['-device', 'e1000,romfile='] })[3]).toBe(
      0x100e_8086n,
    );
  });

  it('has a real-time clock that can be set, with an alarm', () => {
    const source = `${show('lwu', RTC, RTC + 4)}
      ${put(RTC + 4, 5)} ${put(RTC, 0)} ${put(RTC + 0x10, 1)} ${put(PLIC + 44, 1)} ${put(PLIC + 0x2000, 1 << 11)}
      li t0, 0x800; csrw mie, t0
      ${put(RTC + 0xc, 5)} ${put(RTC + 8, 20_000_000)} wait: wfi; csrr t0, mip; srli t0, t0, 11; beqz t0, wait
      ${show('lwu', PLIC + 0x20_0004, RTC + 0x18)} li t0, ${RTC}; lwu t1, 0(t0); li t0, 20000000; sltu a0, t1, t0; call print`;
    const [ours, qemu] = [printedHere, printedOnQemu].map((run) => run({ source }));
    const minutes = ([low, high]: bigint[]) => Number((high << 32n) | low) / 60e9;
    expect(Math.abs(minutes(ours) - minutes(qemu))).toBeLessThan(5);
    expect([ours.slice(2), qemu.slice(2)]).toEqual([
      [11n, 0n, 0n],
      [11n, 0n, 0n],
    ]);
  });

  it('reboots: the image is loaded again, devices and harts are reset, and other RAM is kept', () => {
    const kept = RAM_BASE + 0x10_0000;
    const printed = sameOnQemu({
      harts: 2,
      data: [7n],
      source: `${show('ld', TABLE, kept)} ${show('lwu', PLIC + 4)} csrr a0, mstatus; andi a0, a0, 8; call print
        li t0, ${kept}; ld t0, 0(t0); bnez t0, again
        ${put(TABLE, 8)} ${put(kept, 9)} ${put(PLIC + 4, 1)} li t0, 8; csrs mstatus, t0
        ${put(FINISHER, 0x7777)} wait: j wait; again:`,
    });
    expect(printed.join('')).toBe('70007900');
  });
});

describe('the real-time clock', () => {
  const seconds = (guest: Guest) =>
    Number((BigInt.asUintN(32, guest.register('a1')) << 32n) | guest.register('a0')) / 1e9;
  const READ = `li t0, ${RTC}; lwu a0, 0(t0); lwu a1, 4(t0)`;

  it('starts at a fixed date unless it is given one, and follows a correction', () => {
    expect(seconds(runOnBoth(READ))).toBeCloseTo(Date.UTC(2025, 0) / 1000);
    expect(seconds(runOnBoth(READ, undefined, { date: 5000 }))).toBeCloseTo(5);
    expect(seconds(runOnBoth(READ, ({ machine }) => machine.setDate(9000)))).toBeCloseTo(9);
  });
});

describe('a device that only QEMU has', () => {
  const e1000 = `${put(PCI + 0x8010, 0x4000_0000)} ${put(PCI + 0x8004, 2)} ${put(0x4000_2818, 15)} li t0, 0x40000000; lw a0, 0(t0)`;
  const absent: MachineOptions['absent'] = [
    { name: 'e1000', bus: 'pci', slot: 1 },
    { name: 'VGA', bus: 'pci', slot: 2 },
    { name: 'virtio-rng-device', bus: 'virtio', slot: 1 },
  ];

  it.each([
    ['fw_cfg', 0x1010_0000],
    ['cfi-flash', 0x2200_0000],
    ['virtio-rng-device', virtio(1) + 8],
    ['VGA', PCI + 0x1_0000],
    ['e1000', 0x4000_3818],
    [undefined, 0x1100_0000],
  ])('is named as %s by the trap of a load from %i', (name, address) => {
    const { traps } = runOnBoth(
      `${SKIP_TRAPS} ${e1000}; li t0, ${address}; lw a0, 0(t0)`,
      undefined,
      { absent },
    );
    expect(traps.map(({ cause, unsupported }) => [cause, unsupported?.name])).toEqual([[5, name]]);
  });
});

it('has none of the newer devices in behaviour 1, and does not reboot', () => {
  const loads = [0x1000, RTC, PCI, virtio(1), 0x2000_0000].map(
    (at) => `li t0, ${at}; lw a0, 0(t0);`,
  );
  const source = `${SKIP_TRAPS} ${put(FINISHER, 0x7777)} ${loads.join('')} li t0, ${virtio(0)}; lb a0, 256(t0)`;
  const { traps } = runOnBoth(source, undefined, { behaviour: 1 });
  expect(traps.map(({ cause, unsupported }) => unsupported ?? cause)).toEqual([5, 5, 5, 5, 5, 5]);
});
