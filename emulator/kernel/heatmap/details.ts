/** Describes one frame or one process, as of the last scan. */

import { Pte } from '../../cpu/architecture.ts';
import { type ElfFile, SHF_ALLOC, SHF_EXECINSTR, SHF_WRITE } from '../../inspect/elf.ts';
import { addressOf, NO_FRAME } from '../../inspect/guest-memory.ts';
import { mappedFlags, mappedFrame, type Table } from '../../inspect/page-tables.ts';
import { FRAME_BYTES } from '../../view.ts';
import { FRAME_ROLES, type Leaf, Role } from '../address-spaces.ts';
import type { ProcessRecord } from '../process-table.ts';
import type { FrameRoles } from './frame-roles.ts';
import type {
  FrameDetail,
  FrameUse,
  PageRun,
  PageTableNode,
  ProcessDetail,
  ProcessSummary,
} from './types.ts';

/** A kernel with a shared page of zeros can map one frame any number of times. */
const MAX_MAPPINGS = 1024;
const MAX_NAMED_VARIABLES = 3;

export function summarise(map: FrameRoles, process: ProcessRecord): ProcessSummary {
  const { pid, parentPid, name, state, root } = process;
  const { frames = 0, sharedFrames = 0 } = map.spaces.get(root) ?? {};
  return { pid, parentPid, name, state, frames, sharedFrames };
}

export function describeFrame(map: FrameRoles, frame: number): FrameDetail | null {
  if (!Number.isInteger(frame) || frame < 0 || frame >= map.roles.length) return null;
  const mappings = map
    .mappingsOf(frame, MAX_MAPPINGS)
    .map(({ process: { pid, name }, virtualAddress, mapping }) => ({
      pid,
      name,
      virtualAddress,
      flags: mappedFlags(mapping),
    }));
  const role = FRAME_ROLES[map.roles[frame]];
  return { frame, role, use: useOf(map, frame, mappings), mappings };
}

function useOf(map: FrameRoles, frame: number, mappings: FrameDetail['mappings']): FrameUse | null {
  if (map.roles[frame] === Role.free)
    return map.sharers[frame] > 0 ? { code: 'freeYetMapped' } : null;
  const { kernel } = map;
  if (frame < kernel.imageFrames) return imageUse(kernel.elf, frame);
  const levelIn = (tables: readonly Table[] = []): number | undefined =>
    tables.find((table) => table.frame === frame && !table.superpage)?.level;

  const kernelLevel = levelIn(map.kernelTables);
  if (kernelLevel !== undefined) return { code: 'kernelTable', level: kernelLevel };
  for (const process of map.processes) {
    const owner = { name: process.name, pid: process.pid };
    const level = levelIn(map.spaces.get(process.root)?.tree.tables);
    if (level !== undefined) return { code: 'tableOf', level, owner };
    if (kernel.memory.frameOf(process.trapframe) === frame) return { code: 'trapframeOf', owner };
    if (kernel.kernelFrameOf(process.kernelStack) === frame) return { code: 'stackOf', owner };
  }
  if (map.sharers[frame] === 0) {
    const reachable = kernel.memory.translate(map.kernelRoot, addressOf(frame)) !== null;
    return reachable ? null : { code: 'abovePhystop' };
  }
  const { flags } = mappings[0];
  if (!(flags & Pte.U)) return { code: 'guardPage' };
  const isCode = flags & Pte.X && !(flags & Pte.W) && map.roles[frame] !== Role.sharedCow;
  if (isCode) return { code: 'programCode' };
  return flags & Pte.X ? { code: 'programCodeOrData' } : { code: 'programData' };
}

function imageUse(elf: ElfFile, frame: number): FrameUse | null {
  const start = addressOf(frame);
  const overlap = ({ address, size }: { address: number; size: number }): number =>
    Math.min(address + size, start + FRAME_BYTES) - Math.max(address, start);
  if (elf.symbol('trampoline')?.address === start) return { code: 'trampoline' };
  const sections = elf.sections.filter((each) => each.flags & SHF_ALLOC && overlap(each) > 0);
  if (sections.length === 0) return null;
  if (sections.some(({ flags }) => flags & SHF_EXECINSTR)) return { code: 'kernelCode' };
  if (!sections.some(({ flags }) => flags & SHF_WRITE)) return { code: 'kernelConstants' };
  const names = elf.symbols
    .filter((symbol) => symbol.kind === 'object' && overlap(symbol) > 0)
    .sort((a, b) => overlap(b) - overlap(a))
    .map(({ name }) => name);
  const shown =
    names.length > MAX_NAMED_VARIABLES ? [...names.slice(0, MAX_NAMED_VARIABLES), '…'] : names;
  return shown.length > 0 ? { code: 'kernelVariables', names: shown } : { code: 'kernelData' };
}

export function describeProcess(map: FrameRoles, pid: number): ProcessDetail | null {
  const process = map.processes.find((each) => each.pid === pid);
  if (!process) return null;
  const space = map.spaces.get(process.root);
  const frames = new Uint8Array(Math.ceil(map.roles.length / 8));
  const mark = (frame: number): void => {
    if (frame !== NO_FRAME) frames[frame >> 3] |= 1 << (frame & 7);
  };

  const tables: PageTableNode[] = [];
  for (const { level, index, virtualAddress, frame, superpage } of space?.tree.tables ?? []) {
    const leaf = level === 0 ? space?.leaves.get(virtualAddress) : undefined;
    leaf?.mappings.forEach((mapping) => mark(mappedFrame(mapping)));
    const runs = leaf ? runsOf(map, leaf) : [];
    // A 2 MB page belongs to the table whose entry it is.
    if (superpage) tables.findLast((table) => table.level === 1)?.runs.push(...runs);
    else tables.push({ level, index, virtualAddress, frame, runs });
    mark(frame);
  }
  return { process: summarise(map, process), tables, frames };
}

function runsOf(map: FrameRoles, { table, mappings }: Leaf): PageRun[] {
  const runs: PageRun[] = [];
  mappings.forEach((mapping, index) => {
    if (mapping === 0) return;
    const frame = mappedFrame(mapping) === NO_FRAME ? null : mappedFrame(mapping);
    const page: PageRun = {
      virtualAddress: table.virtualAddress + index * FRAME_BYTES,
      pages: 1,
      frame,
      stride: 0,
      flags: mappedFlags(mapping),
      role: frame === null ? 'kernel' : FRAME_ROLES[map.roles[frame]],
      sharers: frame === null ? 0 : map.sharers[frame],
    };
    const run = runs.at(-1);
    if (!run || !extend(run, page)) runs.push(page);
  });
  return runs;
}

function extend(run: PageRun, page: PageRun): boolean {
  const alike = run.flags === page.flags && run.role === page.role && run.sharers === page.sharers;
  const adjacent = page.virtualAddress === run.virtualAddress + run.pages * FRAME_BYTES;
  if (!alike || !adjacent || (run.frame === null) !== (page.frame === null)) return false;
  const distance = (page.frame ?? 0) - (run.frame ?? 0);
  if (run.pages > 1 && distance !== run.pages * run.stride) return false;
  if (run.pages++ === 1) run.stride = distance;
  return true;
}
