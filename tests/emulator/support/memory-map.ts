/** Where test programs keep things. Code starts at `RAM_BASE`. */
import { RAM_BASE } from '../../../emulator/view.ts';

export const RAM_BYTES = 0x2_0000;
export const ROOT = RAM_BASE + 0x8000;
export const MIDDLE = RAM_BASE + 0x9000;
export const LEAF = RAM_BASE + 0xa000;
export const DATA = RAM_BASE + 0x1_0000;
/** The address that the first entry of `LEAF` maps. */
export const VIRTUAL = 0x4000_0000;

/** A valid PTE with the flags named by their letters. */
export function pte(physical: number, flags: string): bigint {
  return BigInt(
    [...flags].reduce((bits, flag) => bits + (1 << 'vrwxugad'.indexOf(flag)), physical / 4 + 1),
  );
}

export function satpFor(root: number): bigint {
  return (8n << 60n) | BigInt(root / 4096);
}
