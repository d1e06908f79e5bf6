/** What the inspector reports. The window's protocol has the same shapes, and explains them. */
import type { FrameRole } from '../address-spaces.ts';
import type { LayoutLimit } from '../layout.ts';
import type { ProcessRef } from '../process-table.ts';

export interface ProcessSummary extends ProcessRef {
  parentPid: number | null;
  state: string;
  frames: number;
  sharedFrames: number;
}

/** The caller may keep or change all of it. */
export interface MemoryScan {
  /** For each frame, its index in `FRAME_ROLES`. */
  roles: Uint8Array;
  /** For each frame, how many processes map it, up to 255. */
  sharers: Uint8Array;
  /** A bitmap of the frames stored to since the last scan. */
  written: Uint8Array;
  counters: { free: number; shared: number; saved: number };
  /** In order of pid. */
  processes: ProcessSummary[];
  limits: ViewLimit[];
}

/** Something that cannot be read from this kernel, and so is missing from the view. */
export type ViewLimit =
  | LayoutLimit
  | { code: 'noKernelTable' | 'noCopyout' }
  | { code: 'tangledTable'; pid: number }
  | { code: 'brokenFreeList' | 'circularFreeList'; address: number };

/** What a frame holds. */
export type FrameUse =
  | { code: 'freeYetMapped' | 'abovePhystop' | 'guardPage' | 'trampoline' }
  | { code: 'programCode' | 'programCodeOrData' | 'programData' }
  | { code: 'kernelCode' | 'kernelConstants' | 'kernelData' }
  | { code: 'kernelVariables'; names: string[] }
  | { code: 'kernelTable'; level: number }
  | { code: 'tableOf'; level: number; owner: ProcessRef }
  | { code: 'trapframeOf' | 'stackOf'; owner: ProcessRef };

export interface FrameDetail {
  frame: number;
  role: FrameRole;
  use: FrameUse | null;
  mappings: { pid: number; name: string; virtualAddress: number; flags: number }[];
}

export interface PageRun {
  virtualAddress: number;
  pages: number;
  frame: number | null;
  stride: number;
  flags: number;
  role: FrameRole;
  sharers: number;
}

export interface PageTableNode {
  level: number;
  index: number | null;
  virtualAddress: number;
  frame: number;
  runs: PageRun[];
}

export interface ProcessDetail {
  process: ProcessSummary;
  tables: PageTableNode[];
  frames: Uint8Array;
}
