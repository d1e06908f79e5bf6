import { MAX_RAM_BYTES } from '../memory/layout.ts';
import { RAM_BASE, type Privilege } from '../view.ts';
import { EXECUTE, MACHINE, READ, WRITE, type Access } from './architecture.ts';

export const PMP_ENTRIES = 16;
const ALL_ACCESS = READ | WRITE | EXECUTE;
const LOCKED = 0x80;
const [OFF, TOR, NA4] = [0, 1, 2];

interface Rule {
  readonly start: number;
  readonly end: number;
  readonly config: number;
}

export interface PmpState {
  configs: number[];
  addresses: bigint[];
}

/** Physical memory protection, with a granularity of four bytes. */
export class Pmp {
  private configs = new Array<number>(PMP_ENTRIES).fill(0);
  private addresses = new Array<bigint>(PMP_ENTRIES).fill(0n);
  private rules: Rule[] = [];
  /** Equal for two harts when their rules are. */
  signature = '';
  /** True if the rules allow every access to RAM, as in every xv6. */
  allowsRam = true;

  /**
   * The first rule that touches the range decides. With no rule at all everything is allowed:
   * the specification would refuse, but kernels of 2020 were written for a QEMU that did not.
   */
  allows(address: number, size: number, access: Access, privilege: Privilege): boolean {
    const { rules } = this;
    for (let index = 0; index < rules.length; index++) {
      const { start, end, config } = rules[index];
      if (address + size <= start || address >= end) continue;
      if (address < start || address + size > end) return false;
      return (config & access) !== 0 || (privilege === MACHINE && (config & LOCKED) === 0);
    }
    return privilege === MACHINE || rules.length === 0;
  }

  /** The eight configuration bytes from entry `first` on. */
  readConfigs(first: number): bigint {
    return this.configs
      .slice(first, first + 8)
      .reduceRight((all, one) => (all << 8n) | BigInt(one), 0n);
  }

  writeConfigs(first: number, value: bigint): void {
    for (let index = 0; index < 8; index++) {
      if (this.configs[first + index] & LOCKED) continue;
      const config = Number((value >> BigInt(index * 8)) & 0x9fn);
      this.configs[first + index] = config & READ ? config : config & ~WRITE;
    }
    this.deriveRules();
  }

  readAddress(index: number): bigint {
    return this.addresses[index];
  }

  writeAddress(index: number, value: bigint): void {
    const above = this.configs.at(index + 1) ?? 0;
    if (this.configs[index] & LOCKED || (above & LOCKED && modeOf(above) === TOR)) return;
    this.addresses[index] = BigInt.asUintN(54, value);
    this.deriveRules();
  }

  save(): PmpState {
    return { configs: [...this.configs], addresses: [...this.addresses] };
  }

  restore(state: PmpState): void {
    this.configs = [...state.configs];
    this.addresses = [...state.addresses];
    this.deriveRules();
  }

  private deriveRules(): void {
    this.rules = this.configs.flatMap((config, index) => {
      if (modeOf(config) === OFF) return [];
      // Rounding can only move a bound that lies far above any memory or device.
      const [start, end] = this.range(index).map((bound) => Number(bound << 2n));
      return start < end ? [{ start, end, config }] : [{ start: 0, end: 0, config }];
    });
    const first = this.rules.at(0);
    this.allowsRam =
      !first ||
      (first.start <= RAM_BASE &&
        first.end >= RAM_BASE + MAX_RAM_BYTES &&
        (first.config & ALL_ACCESS) === ALL_ACCESS);
    this.signature = this.rules.map(({ start, end, config }) => `${start}-${end}:${config}`).join();
  }

  private range(index: number): [bigint, bigint] {
    const address = this.addresses[index];
    const mode = modeOf(this.configs[index]);
    if (mode === TOR) return [index === 0 ? 0n : this.addresses[index - 1], address];
    if (mode === NA4) return [address, address + 1n];
    const sizeMask = address ^ (address + 1n);
    return [address & ~sizeMask, (address | sizeMask) + 1n];
  }
}

function modeOf(config: number): number {
  return (config >> 3) & 3;
}
