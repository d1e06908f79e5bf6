import { MAX_HARTS, MAX_RAM_BYTES } from './memory/layout.ts';
import { MachineMemory } from './memory/machine-memory.ts';
import { FRAME_BYTES } from './view.ts';

type VirtioVersion = 'legacy' | 'modern';

/**
 * Names the machine's behaviour: what a recipe leads to, down to each instruction count. Raise it
 * for a change that makes an existing guest run differently, and keep the old behaviour for old files.
 */
export const BEHAVIOUR_VERSION = 2;

export const VIRTIO_SLOTS = 8;
export const PCI_SLOTS = 32;

/** A virtio disk, which is the next `length` bytes of `disk`. */
export interface Drive {
  readonly slot: number;
  readonly length: number;
  readonly readOnly?: boolean;
}

/** A device that QEMU would have in a slot, and that this machine cannot emulate. */
export interface AbsentDevice {
  /** As in QEMU's `-device`. */
  readonly name: string;
  readonly bus: 'virtio' | 'pci';
  readonly slot: number;
}

export interface MachineOptions {
  ramBytes: number;
  harts: number;
  /** Decides the length of each hart's turns. */
  seed: number;
  /** Modern by default. */
  virtio?: VirtioVersion;
  /** The machine writes into this array. */
  disk?: Uint8Array;
  /** How `disk` is divided. By default all of it is one drive, in slot 0. */
  drives?: readonly Drive[];
  absent?: readonly AbsentDevice[];
  /** What the real-time clock reads at the start, in milliseconds since 1970. */
  date?: number;
  /** The newest by default. A recording names the one that it was made with. */
  behaviour?: number;
  onConsole?: (byte: number) => void;
  /** The mean length of a turn while several harts have work, in instructions. */
  quantum?: number;
  /** Whether a hart that loops without effect is parked (not run). True by default. */
  parking?: boolean;
  /** How many instructions, of all harts together, make one tick of `mtime`. */
  instructionsPerTick?: number;

  /** From `prepareMemory`. Affects only speed. */
  memory?: MachineMemory;
  /** The translator by default. Affects only speed. */
  engine?: 'translator' | 'interpreter';
  /** How often the interpreter reaches an address before it is compiled. Affects only speed. */
  compileThreshold?: number;
  /** How many compiled regions are kept. Affects only speed. */
  maxRegions?: number;
}

export type Settings = Required<Omit<MachineOptions, 'disk'>> &
  Pick<MachineOptions, 'disk'> & { sharesCode: boolean };

/** Makes the guest's clock that of a machine that runs 10^9 instructions a second. */
const INSTRUCTIONS_PER_TICK = 100;
/** A change of hart costs about as much as 5,000 compiled instructions. */
const QUANTUM = 200_000;
/** The specification promises progress to an `lr`/`sc` loop of 16 instructions. */
const MIN_QUANTUM = 16;
/** The start of 2025, so that a run which is given no date can be repeated. */
const FIXED_DATE = Date.UTC(2025, 0);
/** Compiling a region costs about as much as interpreting it this often. */
const COMPILE_THRESHOLD = 100;
/** A kernel and its whole test suite need about half of this. */
const MAX_REGIONS = 2048;

export function requireInteger(name: string, value: number, min: number, max: number): void {
  if (!Number.isInteger(value) || value < min || value > max)
    throw new RangeError(`${name} must be a whole number from ${min} to ${max}, not ${value}.`);
}

function requireChoice(name: string, value: string, choices: string[]): void {
  if (!choices.includes(value))
    throw new RangeError(`${name} must be ${choices.join(' or ')}, not ${value}.`);
}

function requireRamBytes(ramBytes: number): void {
  requireInteger('ramBytes', ramBytes, FRAME_BYTES, MAX_RAM_BYTES);
  if (ramBytes % FRAME_BYTES !== 0)
    throw new RangeError(`ramBytes must be a multiple of ${FRAME_BYTES}, not ${ramBytes}.`);
}

function requireSlots({ disk, drives, absent }: Settings): void {
  const taken = new Set<string>();
  for (const { bus, slot } of [...drives.map(({ slot }) => ({ bus: 'virtio', slot })), ...absent]) {
    requireInteger(`A ${bus} slot`, slot, 0, (bus === 'pci' ? PCI_SLOTS : VIRTIO_SLOTS) - 1);
    if (taken.has(`${bus} ${slot}`))
      throw new RangeError(`Two devices are in ${bus} slot ${slot}.`);
    taken.add(`${bus} ${slot}`);
  }
  let left = disk?.length ?? 0;
  for (const { length } of drives) {
    requireInteger("A drive's length", length, 0, left);
    left -= length;
  }
}

/**
 * Gets a machine's memory ready ahead of time, say while its kernel compiles. xv6 writes to every
 * frame as it boots, and most of that time goes on the host's page faults.
 */
export function prepareMemory(ramBytes: number): MachineMemory {
  requireRamBytes(ramBytes);
  return new MachineMemory(ramBytes).touch();
}

/** Fills in the defaults, and throws for invalid options. */
export function settingsFrom(options: MachineOptions): Settings {
  requireRamBytes(options.ramBytes);
  const settings: Settings = {
    ...options,
    memory: options.memory ?? new MachineMemory(options.ramBytes),
    virtio: options.virtio ?? 'modern',
    drives: options.drives ?? (options.disk ? [{ slot: 0, length: options.disk.length }] : []),
    absent: options.absent ?? [],
    date: options.date ?? FIXED_DATE,
    behaviour: options.behaviour ?? BEHAVIOUR_VERSION,
    onConsole: options.onConsole ?? (() => undefined),
    quantum: options.quantum ?? QUANTUM,
    parking: options.parking ?? true,
    instructionsPerTick: options.instructionsPerTick ?? INSTRUCTIONS_PER_TICK,
    engine: options.engine ?? 'translator',
    compileThreshold: options.compileThreshold ?? COMPILE_THRESHOLD,
    maxRegions: options.maxRegions ?? MAX_REGIONS,
    // Code from another machine would bypass these two settings.
    sharesCode: options.compileThreshold === undefined && options.maxRegions === undefined,
  };
  if (settings.memory.ramBytes !== settings.ramBytes)
    throw new RangeError(
      `The memory was prepared for ${settings.memory.ramBytes} bytes of RAM, not ${settings.ramBytes}.`,
    );
  requireInteger('harts', settings.harts, 1, MAX_HARTS);
  requireInteger('seed', settings.seed, Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER);
  requireInteger('quantum', settings.quantum, MIN_QUANTUM, 100_000_000);
  requireInteger('instructionsPerTick', settings.instructionsPerTick, 1, 10_000);
  requireInteger('compileThreshold', settings.compileThreshold, 1, 10_000);
  requireInteger('maxRegions', settings.maxRegions, 1, MAX_REGIONS);
  requireInteger('date', settings.date, 0, Number.MAX_SAFE_INTEGER);
  requireInteger('behaviour', settings.behaviour, 1, BEHAVIOUR_VERSION);
  requireSlots(settings);
  requireChoice('virtio', settings.virtio, ['legacy', 'modern']);
  requireChoice('engine', settings.engine, ['translator', 'interpreter']);
  return settings;
}
