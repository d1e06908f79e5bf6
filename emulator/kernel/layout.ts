/** Finds a kernel's processes and free lists in its debug information, by shape more than name. */

import { FormatError, type FormatProblem, unlessDamaged } from '../inspect/byte-reader.ts';
import type { DebugInfo } from '../inspect/dwarf/debug-info.ts';
import type { CType } from '../inspect/dwarf/types.ts';
import type { Unit } from '../inspect/dwarf/unit.ts';

type Struct = CType & { readonly kind: 'struct' | 'union' };

/** A variable or a member, however deep in structures and arrays it is. */
export interface Field {
  /** Such as `kmem.freelist`; array indices are left out. */
  readonly path: string;
  readonly name: string;
  readonly type: CType;
  /** Addresses for a global, offsets for a member: one for each element, if it is in an array. */
  readonly offsets: readonly number[];
}

export interface ProcessLayout {
  readonly size: number;
  /** The address of each element of the process table, if there is one. */
  readonly slots: readonly number[];
  /** Otherwise, the addresses of the pointers from which all processes can be reached... */
  readonly roots: readonly number[];
  /** ...and the offsets of the pointers from one process to another. */
  readonly links: readonly number[];
  /** For each hart, the address of the pointer to the process that it runs. */
  readonly current: readonly number[];
  /** The address of the pointer to the first process, or 0. */
  readonly first: number;
  readonly pid: Field;
  readonly pagetable: Field;
  readonly state: Field | undefined;
  readonly name: Field | undefined;
  readonly parent: Field | undefined;
  readonly kernelStack: Field | undefined;
  readonly trapframe: Field | undefined;
  /** The registers that `swtch` saves. */
  readonly context: Field | undefined;
  readonly channel: Field | undefined;
}

export interface FreeList {
  /** The address of the pointer to the first free page. */
  readonly head: number;
  /** Where in a free page the pointer to the next one is. */
  readonly linkOffset: number;
}

/** Why a structure of the kernel was not found. */
export type LayoutProblem =
  | { code: 'noStructProc' | 'noProcessTable' | 'noFreeList' | 'noDebugInfo' }
  | { code: 'noPid' | 'noPageTable'; struct: string }
  | { code: 'badDebugInfo'; cause: FormatProblem };

export type LayoutLimit =
  { code: 'noNames' | 'noStates' } | { code: 'noProcesses' | 'noFreeFrames'; why: LayoutProblem };

export interface KernelLayout {
  readonly processes: ProcessLayout | null;
  readonly freeLists: readonly FreeList[];
  readonly limits: readonly LayoutLimit[];
}

/** Far above what any kernel has, so that damaged types cannot make the search endless. */
const MAX_FIELDS = 20_000;
const MAX_ELEMENTS = 4096;

function isStruct(type: CType): type is Struct {
  return type.kind === 'struct' || type.kind === 'union';
}

export function offsetOf(type: CType | undefined, name: string): number | undefined {
  if (type?.kind !== 'struct') return undefined;
  return type.members().find((member) => member.name === name)?.offset;
}

function isSame(type: CType, struct: Struct): boolean {
  return isStruct(type) && type.identity === struct.identity;
}

function pointsTo(type: CType, struct: Struct): boolean {
  return type.kind === 'pointer' && isSame(type.target(), struct);
}

/** The fields given and all within them, the shallowest first. `closed` ones are not opened. */
function flatten(outer: readonly Field[], closed: (type: CType) => boolean = () => false): Field[] {
  const fields = [...outer];
  let budget = MAX_FIELDS * 20;
  for (const field of fields) {
    const { path, type, offsets } = field;
    if (fields.length > MAX_FIELDS || budget < 0) break;
    if (closed(type)) continue;
    if (type.kind === 'array') {
      const { element, length } = type;
      if (element.kind === 'integer' || offsets.length * length > MAX_ELEMENTS) continue;
      const each = offsets.flatMap((first) =>
        Array.from({ length }, (_, index) => first + index * element.size),
      );
      budget -= each.length;
      fields.push({ ...field, type: element, offsets: each });
    } else if (isStruct(type)) {
      for (const member of type.members()) {
        const each = offsets.map((first) => first + member.offset);
        budget -= each.length;
        fields.push({
          path: `${path}.${member.name}`,
          name: member.name,
          type: member.type,
          offsets: each,
        });
      }
    }
  }
  return fields;
}

function fieldsOf(struct: Struct): Field[] {
  return flatten([{ path: '', name: '', type: struct, offsets: [0] }]).slice(1);
}

function globalFields(debug: DebugInfo, units: readonly Unit[]): Field[] {
  return debug
    .globals(units)
    .flatMap(({ name, type, address }) =>
      address === null ? [] : [{ path: name, name, type, offsets: [address] }],
    );
}

/** Variables of a structure's type, and members of that type in variables that are not arrays. */
export function globalsOfType(debug: DebugInfo, name: string): { path: string; address: number }[] {
  const find = (): Field[] => {
    const wanted = debug.type(name);
    return flatten(globalFields(debug, debug.units), ({ kind }) => kind !== 'struct').filter(
      ({ type }) => wanted && isStruct(wanted) && isSame(type, wanted),
    );
  };
  return (unlessDamaged(find) ?? []).map(({ path, offsets }) => ({ path, address: offsets[0] }));
}

/** Where each structure of a type is in the kernel's variables, in arrays too. */
export function addressesOfType(debug: DebugInfo, name: string): number[] {
  const find = (): Field[] => {
    const wanted = debug.type(name);
    const isWanted = (type: CType): boolean => !!wanted && isStruct(wanted) && isSame(type, wanted);
    return flatten(globalFields(debug, debug.units), isWanted).filter(({ type }) => isWanted(type));
  };
  return (unlessDamaged(find) ?? []).flatMap(({ offsets }) => offsets);
}

/** `struct proc`, or if that has been renamed, the structure that a CPU points to. */
function processType(debug: DebugInfo, units: readonly Unit[]): Struct | undefined {
  const named = debug.type('struct proc', units);
  if (named && isStruct(named)) return named;
  const cpu = debug.type('struct cpu', units);
  const targets = (cpu && isStruct(cpu) ? cpu.members() : []).map(({ type }) =>
    type.kind === 'pointer' ? type.target() : type,
  );
  return targets
    .filter(isStruct)
    .find((target) => fieldsOf(target).some(({ name }) => name === 'pid'));
}

/** The scheduler's file nearly always has all that is needed, and then no other is read. */
function findProcesses(debug: DebugInfo): ProcessLayout | LayoutProblem {
  const unit = debug.unitOf('scheduler');
  const near = unit && findProcessesIn(debug, [unit]);
  const complete = near && 'slots' in near && near.slots.length > 0 && near.current.length > 0;
  return complete ? near : findProcessesIn(debug, debug.units);
}

function findProcessesIn(debug: DebugInfo, units: readonly Unit[]): ProcessLayout | LayoutProblem {
  const struct = processType(debug, units);
  if (!struct) return { code: 'noStructProc' };
  const members = fieldsOf(struct);
  const find = (name: RegExp, fits: (type: CType) => boolean): Field | undefined =>
    members.find((member) => name.test(member.name) && fits(member.type));
  const isWord = ({ kind, size }: CType): boolean =>
    kind === 'pointer' || (kind === 'integer' && size === 8);
  const isInteger = ({ kind }: CType): boolean => kind === 'integer';
  const isEnum = ({ kind }: CType): boolean => kind === 'enum';
  const isText = (type: CType): boolean => type.kind === 'array' && type.element.size === 1;
  const isProcess = (type: CType): boolean => isSame(type, struct);
  const isLink = (type: CType): boolean => pointsTo(type, struct);

  const pid = find(/^pid$/, isInteger) ?? find(/^(p_pid|id|\w*proc\w*_id)$/, isInteger);
  const pagetable = find(/^pagetable$/, isWord) ?? find(/./, ({ name }) => name === 'pagetable_t');
  if (!pid) return { code: 'noPid', struct: struct.name };
  if (!pagetable) return { code: 'noPageTable', struct: struct.name };

  const globals = flatten(globalFields(debug, units), isProcess);
  const longest = (fields: Field[], usual: RegExp): Field | undefined =>
    fields.find(({ path }) => usual.test(path)) ??
    fields.toSorted((a, b) => b.offsets.length - a.offsets.length).at(0);
  const tables = globals.filter(({ type, offsets }) => isProcess(type) && offsets.length > 1);
  const pointers = globals.filter(({ type }) => isLink(type));
  const slots = longest(tables, /^proc$/)?.offsets ?? [];
  const sentinels = globals.filter(({ type }) => isProcess(type)).flatMap(({ offsets }) => offsets);
  const links = members.filter(({ type }) => isLink(type)).flatMap(({ offsets }) => offsets);
  const roots = [
    ...pointers.flatMap(({ offsets }) => offsets),
    ...sentinels
      .slice(0, slots.length > 0 ? 0 : 8)
      .flatMap((address) => links.map((link) => address + link)),
  ];
  if (slots.length === 0 && roots.length === 0) return { code: 'noProcessTable' };
  const perHart = pointers.filter(({ path }) => /^cpus?\./.test(path));
  return {
    size: struct.size,
    slots,
    roots,
    links,
    current: longest(perHart, /\.proc$/)?.offsets ?? [],
    first: pointers.find(({ path }) => /^init_?proc$/.test(path))?.offsets[0] ?? 0,
    pid,
    pagetable,
    state: find(/^state$/, (type) => isEnum(type) || isInteger(type)) ?? find(/stat/, isEnum),
    name: find(/^name$/, isText) ?? find(/name|comm/, isText),
    parent: find(/^parent$/, isLink) ?? find(/parent/, isLink),
    kernelStack: find(/^k(ernel_?)?stack$/, isWord),
    trapframe: find(/^(trapframe|tf)$/, isWord),
    context: find(/^context$/, isStruct) ?? find(/./, ({ name }) => name === 'struct context'),
    channel: find(/^chan$/, isWord) ?? find(/chan/, isWord),
  };
}

/** The offset of a node's link to the next, and how many members of the node are no links. */
function linkOf(node: CType): { offset: number; others: number } | undefined {
  if (!isStruct(node)) return undefined;
  const links = node.members().filter(({ type }) => pointsTo(type, node));
  const link = links.find(({ name }) => /next/.test(name)) ?? links.at(0);
  const others = node.members().length - links.length;
  return link && others <= 2 ? { offset: link.offset, others } : undefined;
}

function findFreeLists(debug: DebugInfo): FreeList[] {
  const listsIn = (fields: Field[], untyped: boolean): FreeList[] => {
    const lists = flatten(fields).flatMap(({ path, name, type, offsets }) => {
      const typed = type.kind === 'pointer' ? linkOf(type.target()) : undefined;
      const named =
        type.size === 8 &&
        type.kind !== 'array' &&
        !isStruct(type) &&
        /free_?(list|head)/i.test(name);
      // The last page of a queue is not the head of another list.
      if (/tail|last|rear|back/i.test(name)) return [];
      const link = typed ?? (untyped && named ? { offset: 0, others: 0 } : undefined);
      return link && (untyped || /mem|free|page/i.test(path)) ? [{ ...link, heads: offsets }] : [];
    });
    // A free page needs only its link. Lists of fuller nodes hold something else, such as counters.
    const fewest = Math.min(...lists.map(({ others }) => others));
    return lists
      .filter(({ others }) => others === fewest)
      .flatMap(({ heads, offset }) => heads.map((head) => ({ head, linkOffset: offset })));
  };
  // The allocator's own file is searched first. In any other, the name must suggest memory.
  const unit = debug.unitOf('kalloc');
  const own = unit ? listsIn(globalFields(debug, [unit]), true) : [];
  return own.length > 0 ? own : listsIn(globalFields(debug, debug.units), false);
}

export function findKernelLayout(debug: DebugInfo): KernelLayout {
  let processes: ProcessLayout | LayoutProblem;
  let freeLists: FreeList[] = [];
  let listProblem: LayoutProblem = { code: 'noFreeList' };
  try {
    if (debug.units.length === 0) processes = listProblem = { code: 'noDebugInfo' };
    else [processes, freeLists] = [findProcesses(debug), findFreeLists(debug)];
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    processes = listProblem = { code: 'badDebugInfo', cause: error.facts };
  }

  const limits: LayoutLimit[] = [];
  if ('code' in processes) limits.push({ code: 'noProcesses', why: processes });
  else {
    if (!processes.name) limits.push({ code: 'noNames' });
    if (!processes.state) limits.push({ code: 'noStates' });
  }
  if (freeLists.length === 0) limits.push({ code: 'noFreeFrames', why: listProblem });
  return { processes: 'code' in processes ? null : processes, freeLists, limits };
}
