/** What an observer may see of a machine. Looking never changes a run. */

export const RAM_BASE = 0x8000_0000;
export const FRAME_BYTES = 4096;

/** U, S and M, numbered as the specification numbers them. */
export type Privilege = 0 | 1 | 3;

export interface HartView {
  readonly id: number;
  /** Unsigned, like every `bigint` here. In a hook, the address of the instruction reported. */
  readonly pc: bigint;
  readonly privilege: Privilege;
  register(index: number): bigint;
  /** All 64 bits, so a single is boxed. */
  floatRegister(index: number): bigint;
  /** Reads a CSR by number, with no privilege check and no side effect. */
  csr(number: number): bigint;
}

/** Something that QEMU's board has and this machine lacks, by its usual name. */
export interface Unsupported {
  readonly kind: 'device' | 'extension' | 'firmware';
  readonly name: string;
}

export interface Trap {
  /** The exception or interrupt code, without the interrupt bit. */
  readonly cause: number;
  readonly interrupt: boolean;
  readonly tval: bigint;
  readonly to: Privilege;
  /** Set if QEMU would not have trapped. What the guest does next is then not its fault. */
  readonly unsupported?: Unsupported;
}

export interface Store {
  /** Physical. */
  readonly address: number;
  readonly size: number;
  readonly value: bigint;
  /** An AMO or a successful `sc`. */
  readonly atomic: boolean;
}

export enum AccessKind {
  load = 0,
  store = 1,
  /** An AMO, `lr` or `sc`. */
  atomic = 2,
}

/**
 * Sees the accesses to RAM that supervisor mode makes, apart from those through `sp`. Compiled code
 * calls it directly, so it gets plain numbers: `code` is `pc` and `offset` the physical address,
 * both less `RAM_BASE`. A fill or copy loop may come as one long access, and its temporary
 * registers are then out of date until it sets them again.
 */
export interface AccessWatch {
  /** For instructions that need not be reported. The answer must never change. */
  ignores(code: number): boolean;
  /** Called before the access. */
  onAccess(hart: HartView, code: number, offset: number, size: number, kind: AccessKind): void;
}

/** Removes a hook. It may be called from inside one. */
export type Unhook = () => void;

export function unhookAll(unhooks: readonly Unhook[]): Unhook {
  return () => unhooks.forEach((unhook) => unhook());
}

/**
 * Each call returns a new bitmap of the frames written since the previous call, as bit `frame & 7`
 * of byte `frame >> 3`. The first call reports every frame.
 */
export type WrittenFrames = () => Uint8Array;

/** The frames whose bits are set, in ascending order. */
export function framesIn(bitmap: Uint8Array): number[] {
  const frames: number[] = [];
  for (let byte = 0; byte < bitmap.length; byte++)
    for (let bits = bitmap[byte]; bits !== 0; bits &= bits - 1)
      frames.push(8 * byte + 31 - Math.clz32(bits & -bits));
  return frames;
}

/** Inside a hook, the hart's registers and the machine's instruction count are exact. */
export interface MachineView {
  /** Physical memory from `RAM_BASE` up. It is the machine's own: do not write to it. */
  readonly ram: Uint8Array;
  readonly harts: readonly HartView[];
  /** Executed by all harts together since reset. */
  readonly instructions: number;
  /** The guest's clock, in ticks of 100 ns. It runs on through a reboot. */
  readonly time: number;

  /** Called before a trap is taken: the hart is still where the trap found it. */
  onTrap(hook: (hart: HartView, trap: Trap) => void): Unhook;
  /** Called after `sret` or `mret`, with the hart at its destination. */
  onTrapReturn(hook: (hart: HartView) => void): Unhook;
  /** Called before each execution of the instruction at a physical address. */
  onExecute(address: number, hook: (hart: HartView) => void): Unhook;
  /** Called before a hart's store that touches a physical range, while RAM has the old value. */
  onStore(address: number, length: number, hook: (hart: HartView, store: Store) => void): Unhook;
  /** Called after the guest has rebooted the machine, before its first instruction. */
  onReset(hook: () => void): Unhook;
  /** A machine has at most one such watch. */
  watchAccesses(watch: AccessWatch): Unhook;

  /** Makes a tracker that is independent of all others, so each reader makes its own. */
  trackWrittenFrames(): WrittenFrames;
}
