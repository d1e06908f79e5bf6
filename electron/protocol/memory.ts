import { bytes, count, z } from './schema.ts';

export const FRAME_BYTES = 4096;
/** The physical address of frame 0. */
export const RAM_BASE = 0x8000_0000;

/** A frame's role travels as its index here. `sharedWritable` is what a buggy fork leaves. */
export const FRAME_ROLES = [
  'free',
  'kernel',
  'pageTable',
  'private',
  'sharedCow',
  'sharedReadOnly',
  'sharedWritable',
] as const;
export const FrameRole = z.enum(FRAME_ROLES);
export type FrameRole = z.infer<typeof FrameRole>;

export const MemoryCounters = z.object({
  free: count,
  /** Frames that more than one process maps. */
  shared: count,
  /** Frames copied on a write, and the store faults that the kernel handled, since boot. */
  copied: count,
  cowFaults: count,
  /** Frames that an eager fork would have needed on top of those in use. */
  saved: count,
});
export type MemoryCounters = z.infer<typeof MemoryCounters>;

const ProcessSummary = z.object({
  pid: z.number().int(),
  parentPid: z.number().int().nullable(),
  name: z.string(),
  /** As the kernel's own enumeration spells it, such as `SLEEPING`. */
  state: z.string(),
  /** Frames of user memory that it maps, and how many of those others map too. */
  frames: count,
  sharedFrames: count,
});

/** A copy made on a write: process `pid` moved `virtualAddress` from one frame to another. */
export const FrameCopy = z.object({
  pid: z.number().int(),
  virtualAddress: count,
  from: count,
  to: count,
});
export type FrameCopy = z.infer<typeof FrameCopy>;

export const MemoryUpdate = z.object({
  /** True when the changes start from an empty map: after a boot, or on starting to watch. */
  reset: z.boolean(),
  frameCount: count,
  /** For `applyFrameChanges`. */
  changes: bytes,
  /** Frames stored to since the last update: bit `frame & 7` of byte `frame >> 3`. */
  written: bytes,
  /** The latest copies since the last update, oldest first. */
  copies: z.array(FrameCopy),
  /** True after going back in time: `copies` are then the latest ones, and replace all before. */
  rewound: z.boolean().optional(),
  counters: MemoryCounters,
  processes: z.array(ProcessSummary),
  instructions: count,
  /** What could not be read from this kernel, and so is missing from the view. */
  limits: z.array(z.string()),
});
export type MemoryUpdate = z.infer<typeof MemoryUpdate>;

/** The ten low bits of a page-table entry: V R W X U G A D, then the two software bits. */
const pteFlags = count.max(0x3ff);

export const FrameDetail = z.object({
  frame: count,
  role: FrameRole,
  /** What it holds, such as "kernel code" or "level-1 page table of sh (2)". */
  use: z.string().nullable(),
  mappings: z.array(
    z.object({ pid: z.number().int(), name: z.string(), virtualAddress: count, flags: pteFlags }),
  ),
});
export type FrameDetail = z.infer<typeof FrameDetail>;

/** Consecutive entries of a last-level table that are alike and whose frames are evenly spaced. */
export const PageRun = z.object({
  virtualAddress: count,
  pages: count,
  /** Page `i` of the run is in frame `frame + i * stride`. Null when the pages are not in RAM. */
  frame: count.nullable(),
  stride: z.number().int(),
  flags: pteFlags,
  role: FrameRole,
  sharers: count,
});
export type PageRun = z.infer<typeof PageRun>;

export const PageTableNode = z.object({
  /** 2 for the root, 0 for the last level. */
  level: count,
  /** The index of the entry that points here; null for the root. */
  index: count.nullable(),
  /** The first address that this table translates. */
  virtualAddress: count,
  frame: count,
  runs: z.array(PageRun),
});
export type PageTableNode = z.infer<typeof PageTableNode>;

export const ProcessDetail = z.object({
  process: ProcessSummary,
  /** Depth first: each table is followed by the tables that it points to. */
  tables: z.array(PageTableNode),
  /** Its mapped frames and page tables, as a bitmap like `MemoryUpdate.written`. */
  frames: bytes,
});
export type ProcessDetail = z.infer<typeof ProcessDetail>;
