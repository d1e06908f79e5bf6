import { expect, test } from 'vitest';
import { GuestMemory } from '../../../emulator/inspect/guest-memory.ts';
import { LookAhead } from '../../../emulator/inspect/look-ahead.ts';
import { enter, Guest } from '../support/guest.ts';
import { DATA } from '../support/memory-map.ts';

function lookAt(loop: string) {
  const guest = new Guest(`${enter('S')}\nli a0, ${DATA}; li a1, 1\nloop: ${loop}`);
  guest.poke(DATA, 1n);
  guest.machine.run(100);
  const ahead = new LookAhead(new GuestMemory(guest.machine.ram), guest.machine.harts[0]);
  expect(ahead.provesLoop()).toBe(true);
  return ahead;
}

test('a hart that spins on a held lock waits for another to write it', () => {
  const ahead = lookAt('amoswap.w t0, a1, (a0); bnez t0, loop');
  expect(ahead.decidingBytes).toContain(DATA);
  expect(ahead.hasWritten(DATA)).toBe(false);
});

test('a loop that changes a word and puts it back has written it', () => {
  expect(lookAt('sw zero, 0(a0); sw a1, 0(a0); j loop').hasWritten(DATA)).toBe(true);
});
