/** Answers about one frame or one process, from what a census holds. */

import { Pte } from '../cpu/architecture.ts';
import { FRAME_BYTES, RAM_BASE } from '../view.ts';
import type { Leaf } from './address-spaces.ts';
import { SHF_ALLOC, SHF_EXECINSTR, SHF_WRITE } from './elf.ts';
import type { FrameCensus } from './frame-census.ts';
import { NO_FRAME } from './guest-memory.ts';
import { mappedFlags, mappedFrame, type Table } from './page-tables.ts';
import type { ProcessRecord } from './process-table.ts';
import {
  FRAME_ROLES,
  type FrameDetail,
  type FrameUse,
  type PageRun,
  type PageTableNode,
  type ProcessDetail,
  type ProcessSummary,
  Role,
} from './types.ts';

/** A kernel with a shared page of zeros can map one frame without end. */
const MAX_MAPPINGS = 1024;
const MAX_NAMED_VARIABLES = 3;

export function summarise(census: FrameCensus, process: ProcessRecord): ProcessSummary {
  const { pid, parentPid, name, state, root } = process;
  const { frames = 0, sharedFrames = 0 } = census.spaces.get(root) ?? {};
  return { pid, parentPid, name, state, frames, sharedFrames };
}

export function describeFrame(census: FrameCensus, frame: number): FrameDetail | null {
  if (!Number.isInteger(frame) || frame < 0 || frame >= census.roles.length) return null;
  const mappings: FrameDetail['mappings'] = [];
  for (const { pid, name, root } of census.processes) {
    for (const leaf of census.spaces.get(root)?.leaves.values() ?? []) {
      leaf.mappings.forEach((mapping, index) => {
        if (mappedFrame(mapping) !== frame || mappings.length >= MAX_MAPPINGS) return;
        const virtualAddress = leaf.table.virtualAddress + index * FRAME_BYTES;
        mappings.push({ pid, name, virtualAddress, flags: mappedFlags(mapping) });
      });
    }
  }
  const role = FRAME_ROLES[census.roles[frame]];
  return { frame, role, use: useOf(census, frame, mappings), mappings };
}

function useOf(
  census: FrameCensus,
  frame: number,
  mappings: FrameDetail['mappings'],
): FrameUse | null {
  if (census.roles[frame] === Role.free)
    return census.sharers[frame] > 0 ? { code: 'freeYetMapped' } : null;
  if (frame < census.imageFrames) return imageUse(census, frame);
  const levelIn = (tables: readonly Table[] = []): number | undefined =>
    tables.find((table) => table.frame === frame && !table.superpage)?.level;

  const kernelLevel = levelIn(census.kernelTables);
  if (kernelLevel !== undefined) return { code: 'kernelTable', level: kernelLevel };
  for (const process of census.processes) {
    const owner = { name: process.name, pid: process.pid };
    const level = levelIn(census.spaces.get(process.root)?.tree.tables);
    if (level !== undefined) return { code: 'tableOf', level, owner };
    if (census.memory.frameOf(process.trapframe) === frame) return { code: 'trapframeOf', owner };
    if (census.stackFrames(process).includes(frame)) return { code: 'stackOf', owner };
  }
  if (census.sharers[frame] === 0) {
    const root = census.kernelTables.at(0)?.frame ?? NO_FRAME;
    const reachable = census.memory.translate(root, RAM_BASE + frame * FRAME_BYTES) !== null;
    return reachable ? null : { code: 'abovePhystop' };
  }
  const { flags } = mappings[0];
  if (!(flags & Pte.U)) return { code: 'guardPage' };
  const isCode = flags & Pte.X && !(flags & Pte.W) && census.roles[frame] !== Role.sharedCow;
  if (isCode) return { code: 'programCode' };
  return flags & Pte.X ? { code: 'programCodeOrData' } : { code: 'programData' };
}

function imageUse({ kernel }: FrameCensus, frame: number): FrameUse | null {
  const start = RAM_BASE + frame * FRAME_BYTES;
  const overlap = ({ address, size }: { address: number; size: number }): number =>
    Math.min(address + size, start + FRAME_BYTES) - Math.max(address, start);
  if (kernel.symbol('trampoline')?.address === start) return { code: 'trampoline' };
  const sections = kernel.sections.filter((each) => each.flags & SHF_ALLOC && overlap(each) > 0);
  if (sections.length === 0) return null;
  if (sections.some(({ flags }) => flags & SHF_EXECINSTR)) return { code: 'kernelCode' };
  if (!sections.some(({ flags }) => flags & SHF_WRITE)) return { code: 'kernelConstants' };
  const names = kernel.symbols
    .filter((symbol) => symbol.kind === 'object' && overlap(symbol) > 0)
    .sort((a, b) => overlap(b) - overlap(a))
    .map(({ name }) => name);
  const shown =
    names.length > MAX_NAMED_VARIABLES ? [...names.slice(0, MAX_NAMED_VARIABLES), '…'] : names;
  return shown.length > 0 ? { code: 'kernelVariables', names: shown } : { code: 'kernelData' };
}

export function describeProcess(census: FrameCensus, pid: number): ProcessDetail | null {
  const process = census.processes.find((each) => each.pid === pid);
  if (!process) return null;
  const space = census.spaces.get(process.root);
  const frames = new Uint8Array(Math.ceil(census.roles.length / 8));
  const light = (frame: number): void => {
    if (frame !== NO_FRAME) frames[frame >> 3] |= 1 << (frame & 7);
  };

  const tables: PageTableNode[] = [];
  for (const { level, index, virtualAddress, frame, superpage } of space?.tree.tables ?? []) {
    const leaf = level === 0 ? space?.leaves.get(virtualAddress) : undefined;
    leaf?.mappings.forEach((mapping) => light(mappedFrame(mapping)));
    const runs = leaf ? runsOf(census, leaf) : [];
    // A 2 MB page belongs to the table whose entry it is.
    if (superpage) tables.findLast((table) => table.level === 1)?.runs.push(...runs);
    else tables.push({ level, index, virtualAddress, frame, runs });
    light(frame);
  }
  return { process: summarise(census, process), tables, frames };
}

function runsOf(census: FrameCensus, { table, mappings }: Leaf): PageRun[] {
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
      role: frame === null ? 'kernel' : FRAME_ROLES[census.roles[frame]],
      sharers: frame === null ? 0 : census.sharers[frame],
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
