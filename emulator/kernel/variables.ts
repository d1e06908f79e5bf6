import { hex } from '../hex.ts';
import { unlessDamaged } from '../inspect/byte-reader.ts';
import type { CType } from '../inspect/dwarf/types.ts';
import { pageOf } from '../inspect/guest-memory.ts';
import type { KernelState } from './kernel-state.ts';
import { offsetOf } from './layout.ts';

/** A variable, or an element or member within one. */
export interface Part {
  /** Such as `proc[3].lock`. */
  readonly path: string;
  readonly type: CType;
  readonly address: number;
  /** Set for an element of an array. */
  readonly index?: number;
}

export const isLockType = ({ name }: CType): boolean => /struct (spin|sleep)lock$/.test(name);

/** `proc[3].lock` and `proc[4].lock` are both `proc[].lock`. */
export const withoutIndices = (path: string): string => path.replace(/\[\d+\]/g, '[]');

/** Names the kernel's memory as its source does. */
export class Variables {
  private known: Part[] | undefined;

  constructor(private readonly kernel: KernelState) {}

  /** All variables with a fixed address. */
  get globals(): readonly Part[] {
    return (this.known ??= (unlessDamaged(() => this.kernel.debug.globals()) ?? []).flatMap(
      ({ name, type, address }) => (address ? [{ path: name, type, address }] : []),
    ));
  }

  /** Whether an address is in the kernel's own data, and not in a page that it allocated. */
  isGlobal(address: number): boolean {
    return this.kernel.memory.frameOf(address) < this.kernel.imageFrames;
  }

  /** The variable that holds an address, and then each smaller part of it that does. */
  partsAt(address: number): Part[] {
    const parts: Part[] = [];
    let part = this.globals.find((each) => holds(each, address)) ?? this.objectAt(address);
    for (; part; part = innerPart(part, address)) parts.push(part);
    return parts;
  }

  /** The smallest part that holds an address. */
  nameAt(address: number): string {
    return this.partsAt(address).at(-1)?.path ?? this.symbolName(address);
  }

  /** What a pointer leads to: the largest part that starts there and is no array. */
  targetName(address: number): string {
    const parts = this.partsAt(address);
    const part = parts.find((each) => each.address === address && each.type.kind !== 'array');
    return (part ?? parts.at(-1))?.path ?? this.symbolName(address);
  }

  /** A lock that is no variable has the name that `initlock` gave it. */
  lockName(address: number): string {
    const lock = this.partsAt(address).find(({ type }) => isLockType(type));
    return lock?.path ?? (this.initName(address) || this.symbolName(address));
  }

  private symbolName(address: number): string {
    const symbol = this.kernel.elf.symbolAt(address);
    return symbol?.kind === 'object' ? symbol.name : hex(address);
  }

  private initName(lock: number): string {
    const { debug, memory } = this.kernel;
    const offset = unlessDamaged(() => offsetOf(debug.type('struct spinlock'), 'name'));
    return offset === undefined ? '' : memory.string(memory.unsigned(lock + offset), 32);
  }

  /** An allocated page has no type, unless it starts with a lock named after one, as a pipe does. */
  private objectAt(address: number): Part | undefined {
    const { debug } = this.kernel;
    if (this.isGlobal(address)) return undefined;
    const path = this.initName(pageOf(address));
    const type = path ? unlessDamaged(() => debug.type(`struct ${path}`)) : undefined;
    const part = type && { path, type, address: pageOf(address) };
    return part && holds(part, address) ? part : undefined;
  }
}

function holds(part: Part, address: number): boolean {
  return address >= part.address && address < part.address + part.type.size;
}

function innerPart({ path, type, address: start }: Part, address: number): Part | undefined {
  if (type.kind === 'array' && type.element.size > 0) {
    const index = Math.floor((address - start) / type.element.size);
    const first = start + index * type.element.size;
    return { path: `${path}[${index}]`, type: type.element, address: first, index };
  }
  if (type.kind !== 'struct') return undefined;
  return unlessDamaged(() => type.members())
    ?.map((member) => ({
      path: member.name ? `${path}.${member.name}` : path,
      type: member.type,
      address: start + member.offset,
    }))
    .find((member) => holds(member, address));
}
