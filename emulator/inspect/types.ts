/** What the inspector reports. The window's protocol has the same shapes, and explains them. */
import type { FormatProblem } from './byte-reader.ts';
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
  limits: Limit[];
}

/** Why a structure of the kernel was not found. */
export type LayoutProblem =
  | { code: 'noStructProc' | 'noProcessTable' | 'noFreeList' | 'noDebugInfo' }
  | { code: 'noPid' | 'noPageTable'; struct: string }
  | { code: 'badDebugInfo'; cause: FormatProblem };

/** Something that cannot be read from this kernel, and so is missing from the view. */
export type Limit =
  | { code: 'noNames' | 'noStates' | 'noKernelTable' | 'noCopyout' }
  | { code: 'noProcesses' | 'noFreeFrames'; why: LayoutProblem }
  | { code: 'tangledTable'; pid: number }
  | { code: 'brokenFreeList' | 'circularFreeList'; address: number };

export type NamedProcess = Pick<ProcessSummary, 'pid' | 'name'>;

/** What a frame holds. */
export type FrameUse =
  | { code: 'freeYetMapped' | 'abovePhystop' | 'guardPage' | 'trampoline' }
  | { code: 'programCode' | 'programCodeOrData' | 'programData' }
  | { code: 'kernelCode' | 'kernelConstants' | 'kernelData' }
  | { code: 'kernelVariables'; names: string[] }
  | { code: 'kernelTable'; level: number }
  | { code: 'tableOf'; level: number; owner: NamedProcess }
  | { code: 'trapframeOf' | 'stackOf'; owner: NamedProcess };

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

export interface StackFrame {
  address: string;
  function: string | null;
  file: string | null;
  line: number | null;
}

export interface Crash {
  /** What `panic` printed, or empty. The host reads `facts` instead of these two. */
  message: string;
  cause: null;
  facts: CrashFacts;
  hart: number;
  backtrace: StackFrame[];
}
