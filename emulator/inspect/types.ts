/** What the inspector reports. The window's protocol has the same shapes, and explains them. */
import type { CrashFacts } from './crash-facts.ts';

export const FRAME_ROLES = [
  'free',
  'kernel',
  'pageTable',
  'private',
  'sharedCow',
  'sharedReadOnly',
  'sharedWritable',
] as const;
export type FrameRole = (typeof FRAME_ROLES)[number];

/** Each role's index in `FRAME_ROLES`. */
export const Role = Object.fromEntries(FRAME_ROLES.map((role, index) => [role, index])) as Record<
  FrameRole,
  number
>;

export interface MemoryCounters {
  free: number;
  shared: number;
  copied: number;
  cowFaults: number;
  saved: number;
}

export interface ProcessSummary {
  pid: number;
  parentPid: number | null;
  name: string;
  state: string;
  frames: number;
  sharedFrames: number;
}

/** `from` and `to` are frames; `virtualAddress` is where the page starts. */
export interface FrameCopy {
  pid: number;
  virtualAddress: number;
  from: number;
  to: number;
}

/** A mended store fault, with `from === to` if the frame was kept; or a copy made by `copyout`. */
export interface CowEvent extends FrameCopy {
  hart: number;
  fault: boolean;
}

/** The caller may keep or change all of it. */
export interface Survey {
  /** For each frame, its index in `FRAME_ROLES`. */
  roles: Uint8Array;
  /** For each frame, how many processes map it, up to 255. */
  sharers: Uint8Array;
  /** A bitmap of the frames stored to since the last survey. */
  written: Uint8Array;
  /** The latest copies since the last survey, oldest first. */
  copies: FrameCopy[];
  counters: MemoryCounters;
  /** In order of pid. */
  processes: ProcessSummary[];
  limits: string[];
}

export interface FrameDetail {
  frame: number;
  role: FrameRole;
  use: string | null;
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

export interface StackFrame {
  address: string;
  function: string | null;
  file: string | null;
  line: number | null;
}

export interface Crash {
  /** These two are in English. `describeCrash` words the facts in any language. */
  message: string;
  cause: string | null;
  facts: CrashFacts;
  hart: number;
  backtrace: StackFrame[];
}
