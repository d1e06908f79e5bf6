import { describe, expect, it } from 'vitest';
import { TICKS_PER_BYTE } from '../../emulator/devices/uart.ts';
import { assemble } from './support/assembler.ts';
import { Guest, POWER_OFF, runOnBoth, SKIP_TRAPS } from './support/guest.ts';
import { DATA } from './support/memory-map.ts';

const [UART, VIRTIO, PLIC, CLINT] = [0x1000_0000, 0x1000_1000, 0x0c00_0000, 0x0200_0000];
const CLAIM = PLIC + 0x20_0004;
const put = (address: number, value: number, store = 'sw') =>
  `li t0, ${address}; li t1, ${value}; ${store} t1, 0(t0);`;
const get = (register: string, address: number, load = 'lw') =>
  `li t0, ${address}; ${load} ${register}, 0(t0);`;
/** Routes sources 1 and 10 to hart 0's M mode, where they can end a `wfi`. */
const ROUTE = `${put(PLIC + 4, 1)} ${put(PLIC + 40, 2)} ${put(PLIC + 0x2000, 0x402)} li t0, 0x800; csrw mie, t0;`;
const registers = (guest: Guest, names: string) =>
  names.split(' ').map((name) => Number(guest.register(name)));

describe('the UART', () => {
  it('sends bytes, but not those that set the divisor', () => {
    const send = (byte: number) => put(UART, byte, 'sb');
    expect(
      runOnBoth(
        `${send(104)} ${put(UART + 3, 0x80, 'sb')} ${send(3)} ${put(UART + 3, 3, 'sb')} ${send(105)}`,
      ).output,
    ).toBe('hi');
  });

  it('delivers a long paste whole, by interrupt, at the pace of a serial line', () => {
    const text = 'a line to paste\n'.repeat(20);
    const guest = runOnBoth(
      `
      ${ROUTE} ${put(UART + 2, 7, 'sb')} ${put(UART + 1, 1, 'sb')} li s0, ${text.length}
      loop: wfi; ${get('s1', CLAIM)} ${get('s2', UART, 'lbu')} sb s2, 0(t0); li t0, ${CLAIM}; sw s1, 0(t0); addi s0, s0, -1; bnez s0, loop`,
      ({ machine }) => {
        machine.input(Buffer.from(text.slice(0, 5)));
        machine.input(Buffer.from(text.slice(5)));
        expect(machine.pendingInput).toBe(text.length);
      },
    );
    expect([guest.output, guest.machine.pendingInput]).toEqual([text, 0]);
    expect(Math.round(guest.machine.time / TICKS_PER_BYTE)).toBe(text.length - 1);
  });

  it('interrupts once for a byte sent, though the driver never reads IIR', () => {
    const take = (register: string) => `${get(register, CLAIM)} sw ${register}, 0(t0);`;
    const guest =
      runOnBoth(`${ROUTE} ${put(UART + 1, 2, 'sb')} ${take('a0')} ${take('a1')} ${put(UART, 33, 'sb')} ${take('a2')} ${take('a3')}
      ${get('a4', UART + 2, 'lbu')} ${get('a5', UART + 2, 'lbu')} ${get('a6', UART + 5, 'lbu')}`);
    expect(registers(guest, 'a0 a1 a2 a3 a4 a5 a6')).toEqual([10, 0, 10, 0, 2, 1, 0x60]);
  });
});

describe('the PLIC', () => {
  it('hides a source at or under the threshold, and one that is claimed until it is completed', () => {
    const guest = runOnBoth(`
      ${ROUTE} ${put(CLAIM - 4, 2)} ${put(UART + 1, 2, 'sb')} csrr a0, mip; ${put(CLAIM - 4, 1)} csrr a1, mip
      ${get('a2', CLAIM)} ${put(UART, 33, 'sb')} ${get('a3', CLAIM)} ${put(CLAIM, 10)} ${get('a4', CLAIM)}`);
    expect(registers(guest, 'a0 a1').map((mip) => mip & 0x800)).toEqual([0, 0x800]);
    expect(registers(guest, 'a2 a3 a4')).toEqual([10, 0, 10]);
  });
});

describe('the external interrupt line', () => {
  it.each(['csrrsi', 'csrrci'])('is read but not latched by %s on mip', (instruction) => {
    const guest = runOnBoth(`
      ${put(PLIC + 40, 1)} ${put(PLIC + 0x2080, 0x400)} ${put(UART + 1, 2, 'sb')}
      ${instruction} a0, mip, 2; ${get('a2', CLAIM + 0x1000)} csrr a1, mip`);
    expect(registers(guest, 'a0 a1').map((mip) => mip & 0x200)).toEqual([0x200, 0]);
  });
});

describe('the CLINT', () => {
  it('lets one hart wake another', () => {
    const guest = runOnBoth(
      `li t0, 8; csrw mie, t0; beqz a0, sleep; ${put(CLINT, 1)} stay: j stay; sleep: wfi; csrr a1, mip`,
      undefined,
      { harts: 2 },
    );
    expect(guest.register('a1') & 8n).toBe(8n);
  });

  it('takes mtimecmp in halves, and skips idle time no further than to it', () => {
    const guest = new Guest(
      `${put(CLINT + 0x4004, 1)} ${put(CLINT + 0x4000, 5)} li t0, 128; csrw mie, t0; wfi; ${get('a0', CLINT + 0xbff8, 'ld')} ${POWER_OFF}`,
    );
    const { machine } = guest;
    expect([machine.run(1000), machine.time, machine.nextEventTime()]).toEqual([
      'idle',
      0,
      2 ** 32 + 5,
    ]);
    machine.skipTo(77);
    expect([machine.run(1000), machine.time]).toEqual(['idle', 77]);
    machine.skipTo(2 ** 40);
    expect([machine.run(1000), guest.register('a0')]).toEqual(['poweroff', 2n ** 32n + 5n]);
  });
});

describe('the board', () => {
  it('powers off with the code given to the finisher', () => {
    expect(new Guest(put(0x10_0000, 0x7_3333)).finish().machine.exitCode).toBe(7);
    expect(new Guest(POWER_OFF).finish().machine.exitCode).toBe(0);
  });

  it('faults where nothing answers, and on an access that a device does not take', () => {
    const guest = runOnBoth(
      `${SKIP_TRAPS} ${put(0x1100_0000, 1)} ${get('a0', 0x8002_0000)} ${get('a0', PLIC, 'lb')} li t0, ${CLINT}; amoadd.w a0, a0, (t0)`,
    );
    expect(guest.causes).toEqual([7, 5, 5, 7]);
  });
});

describe.each(['legacy', 'modern'] as const)('the %s virtio disk', (virtio) => {
  const [AVAILABLE, USED, HEADER, STATUS, BUFFER] = [128, 4096, 0x2000, 0x2100, 0x3000].map(
    (offset) => DATA + offset,
  );
  const place =
    virtio === 'legacy'
      ? `${put(VIRTIO + 0x28, 4096)} ${put(VIRTIO + 0x40, DATA / 4096)}`
      : `${put(VIRTIO + 0x80, DATA)} ${put(VIRTIO + 0x90, AVAILABLE)} ${put(VIRTIO + 0xa0, USED)} ${put(VIRTIO + 0x44, 1)}`;
  const submit = `${ROUTE} ${put(VIRTIO + 0x38, 8)} ${place} ${put(VIRTIO + 0x70, 15)} ${put(AVAILABLE + 2, 1, 'sh')} ${put(VIRTIO + 0x50, 0)}
    ${get('a1', CLAIM)} ${get('a2', VIRTIO + 0x60)} ${get('a3', VIRTIO + 0x70)} ${get('a4', STATUS, 'lbu')} ${get('a5', USED + 2, 'lhu')}`;
  const disk = () => new Uint8Array(4096).map((_, index) => index >> 9);

  function request(type: number, sector: number, { buffer = BUFFER, last = 2 } = {}) {
    return (guest: Guest) => {
      const parts = [
        [HEADER, 16, 1, 1],
        [buffer, 1024, type === 0 ? 3 : 1, 2],
        [STATUS, 1, last, 0],
      ];
      parts.forEach(([address, length, flags, next], index) =>
        guest
          .poke(DATA + 16 * index, BigInt(address))
          .poke(DATA + 16 * index + 8, BigInt(length + flags * 2 ** 32 + next * 2 ** 48)),
      );
      guest
        .poke(HEADER, BigInt(type))
        .poke(HEADER + 8, BigInt(sector))
        .poke(STATUS, 255n);
    };
  }

  it('names itself as xv6 expects, and is absent without a disk', () => {
    const identify = [0, 4, 8, 12, 0x100]
      .map((offset, index) => get(`a${index}`, VIRTIO + offset))
      .join('');
    expect(
      registers(runOnBoth(identify, undefined, { virtio, disk: disk() }), 'a0 a1 a2 a3 a4'),
    ).toEqual([0x74726976, virtio === 'legacy' ? 1 : 2, 2, 0x554d4551, 8]);
    expect(runOnBoth(identify, undefined, { virtio }).register('a2')).toBe(0n);
  });

  it('reads sectors and interrupts', () => {
    const guest = runOnBoth(submit, request(0, 6), { virtio, disk: disk() });
    expect(guest.bytes(BUFFER, 1024)).toEqual(disk().slice(3072));
    expect(registers(guest, 'a1 a2 a3 a4 a5')).toEqual([1, 1, 15, 0, 1]);
  });

  it('writes into the array it was given, telling observers first', () => {
    const image = disk();
    const guest = new Guest(`${submit} ${POWER_OFF}`, { virtio, disk: image });
    const seen: number[] = [];
    guest.machine.onDiskWrite((offset, length) => seen.push(offset, length, image[offset]));
    request(1, 2)(guest.poke(BUFFER, 99n));
    guest.finish();
    expect([seen, image[1023], image[1024], image[2047], image[2048]]).toEqual([
      [1024, 1024, 2],
      1,
      99,
      0,
      4,
    ]);
  });

  it('replaces code that was already compiled', () => {
    const image = disk();
    image.set(assemble('addi s0, s0, 100; ret', 0).bytes);
    const guest = runOnBoth(
      `li s1, ${BUFFER}; jalr ra, 0(s1); ${submit} jalr ra, 0(s1)`,
      (guest) => {
        guest.machine.load(BUFFER, assemble('addi s0, s0, 1; ret', 0).bytes);
        request(0, 0)(guest);
      },
      { virtio, disk: image },
    );
    expect(guest.register('s0')).toBe(101n);
  });

  it('fails a request past the end or of an unknown type', () => {
    expect(
      [request(0, 7), request(99, 0)].map((prepare) =>
        runOnBoth(submit, prepare, { virtio, disk: disk() }).register('a4'),
      ),
    ).toEqual([1n, 2n]);
  });

  it('asks to be reset after a buffer outside RAM or an endless chain', () => {
    for (const prepare of [request(0, 0, { buffer: 0x1000 }), request(0, 0, { last: 3 })])
      expect(
        registers(runOnBoth(submit, prepare, { virtio, disk: disk() }), 'a2 a3 a4 a5'),
      ).toEqual([2, 0x4f, 255, 0]);
  });
});
