/** What the debugger's requests and events carry. They are listed in `debug.ts`. */
import { MAX_HARTS, StackFrame } from './machine.ts';
import { count, treePath, z } from './schema.ts';

/** A point in a run: how many instructions all harts together had executed. */
export const moment = count;
export const hartId = count.max(MAX_HARTS - 1);
/** Up to 64 bits, with `0x`. */
export const hexWord = z.string().regex(/^0x[0-9a-f]{1,16}$/i, 'Expected hexadecimal, with 0x');
const pid = z.number().int();

/** A frame of a hart's stack, by its index in `debug.stack`. */
export const Scope = z.object({ hart: hartId, frame: count });
export type Scope = z.infer<typeof Scope>;

export const Breakpoint = z.object({
  file: treePath,
  line: count.min(1),
  /** Only while this process runs, by pid or by name. Null stops whatever is running. */
  process: z.union([pid, z.string().min(1).max(64)]).nullable(),
  /** Only where this expression is not zero. */
  condition: z.string().min(1).max(500).optional(),
});
export type Breakpoint = z.infer<typeof Breakpoint>;

export const PlacedBreakpoint = Breakpoint.extend({
  /** Where it stops: its own line, or the next that has code. Null if none has, or with no machine. */
  actualLine: count.nullable(),
});
export type PlacedBreakpoint = z.infer<typeof PlacedBreakpoint>;

/** What else stops a run, in either direction. A crash always ends one; `panic` stops at the call. */
export const StopOn = z.object({ cowFault: z.boolean(), panic: z.boolean(), finding: z.boolean() });
export type StopOn = z.infer<typeof StopOn>;

/** Something that can be written to. */
export const WriteTarget = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('frame'), frame: count }),
  /** The last-level entry through which the process now maps the address. */
  z.object({ kind: z.literal('pte'), pid, virtualAddress: count }),
  /** The kernel's reference counter for a frame, once the auditor has found the counters. */
  z.object({ kind: z.literal('counter'), frame: count }),
  /** A C expression that names memory. A user program's variable is followed from frame to frame. */
  z.object({ kind: z.literal('variable'), expression: z.string().max(500), scope: Scope }),
  z.object({ kind: z.literal('physical'), address: hexWord, length: count.min(1) }),
]);
export type WriteTarget = z.infer<typeof WriteTarget>;

export const Watch = z.object({ id: count, label: z.string() });
export type Watch = z.infer<typeof Watch>;

export const Stop = z.object({
  /**
   * - `write`, `cowFault`: the hart is about to execute the store.
   * - `moved`: a `debug.goTo` arrived, or a recording or a failed check was opened.
   * - `start`, `end`: there is no more run in that direction. `end` is a crash or a power-off.
   */
  reason: z.enum([
    'pause',
    'step',
    'breakpoint',
    'write',
    'cowFault',
    'panic',
    'finding',
    'moved',
    'start',
    'end',
  ]),
  /** A sentence to show, such as "Hart 1 is about to write 0x2 over 0x1 in kref.count[7]." */
  detail: z.string().nullable(),
  /** The hart and stack frame to select: frame 0, or the caller of a helper such as `memmove`. */
  scope: Scope,
  /** That frame's location, for the editor. */
  location: StackFrame,
});
export type Stop = z.infer<typeof Stop>;

export const HartSummary = z.object({
  hart: hartId,
  mode: z.enum(['user', 'supervisor', 'machine']),
  /** `waiting` is in `wfi`; `parked` is in a loop that has no effect. */
  activity: z.enum(['running', 'waiting', 'parked']),
  /** The lock that it waits for in `acquire`, and the hart that holds it. */
  spinning: z.object({ lock: z.string(), holder: hartId.nullable() }).nullable(),
  process: z.object({ pid, name: z.string() }).nullable(),
  location: StackFrame,
});
export type HartSummary = z.infer<typeof HartSummary>;

export const DebugStatus = z.object({
  /** The moment shown by every panel. It is before `present` after going back. */
  now: moment,
  /** The furthest that the run has got. */
  present: moment,
  /** The guest's clock at `now`. */
  seconds: z.number(),
  /** `running` is live; `replaying` runs through the past; `searching` has no moment to show. */
  moving: z.enum(['running', 'replaying', 'searching']).nullable(),
  /** Null and empty while it moves. */
  stop: Stop.nullable(),
  harts: z.array(HartSummary),
});
export type DebugStatus = z.infer<typeof DebugStatus>;

export const DebugState = z.object({
  breakpoints: z.array(PlacedBreakpoint),
  stopOn: StopOn,
  /** Watches last as long as the boot, since addresses change from build to build. */
  watches: z.array(Watch),
  /** Null when the machine was booted by Run. Otherwise show sources from `debug.source`. */
  origin: z.object({ kind: z.enum(['recording', 'check']), title: z.string() }).nullable(),
  /** Null with no machine. */
  status: DebugStatus.nullable(),
});
export type DebugState = z.infer<typeof DebugState>;

export const CallFrame = StackFrame.extend({
  /** The user program's name, or null for the kernel. */
  program: z.string().nullable(),
  inlined: z.boolean(),
  /** Its variables may be missing, or behind or ahead of its line. */
  optimised: z.boolean(),
});
export type CallFrame = z.infer<typeof CallFrame>;

export const Variable = z.object({
  name: z.string(),
  /** As C spells it. */
  type: z.string(),
  /** One line, such as `42`, `0x87f5a000`, `"sh"`, `{…}` or `<optimised out>`. */
  value: z.string(),
  /** Another format: a number in the other base, or a PTE's frame and flags. */
  note: z.string().nullable(),
  /** Names it in the same scope, for `debug.children`, `debug.evaluate` and a `WriteTarget`. */
  expression: z.string(),
  childCount: count,
  /** Virtual; null when it is not in memory. */
  address: hexWord.nullable(),
});
export type Variable = z.infer<typeof Variable>;

export const Register = z.object({
  name: z.string(),
  value: hexWord,
  /** Such as "store page fault" for `scause`, or the function that `ra` points into. */
  note: z.string().nullable(),
});
export type Register = z.infer<typeof Register>;

export const CodeLine = StackFrame.extend({ bytes: z.string(), text: z.string() });
export type CodeLine = z.infer<typeof CodeLine>;

/** One entry that a page-table walk reads. */
export const WalkStep = z.object({
  /** 2 for the root. */
  level: count,
  /** The table's frame, the index in it, and the entry's own physical address. */
  table: count,
  index: count,
  address: hexWord,
  value: hexWord,
  /** The frame that it points to; null when it is invalid or points outside RAM. */
  frame: count.nullable(),
  /** V R W X U G A D from bit 0, then the two software bits. */
  flags: count,
});
export type WalkStep = z.infer<typeof WalkStep>;

export const TIMELINE_KINDS = ['fork', 'exec', 'exit', 'cowFault', 'copy', 'free'] as const;
export const TimelineKind = z.enum(TIMELINE_KINDS);
export type TimelineKind = z.infer<typeof TimelineKind>;

export const TimelineEvent = z.object({
  kind: TimelineKind,
  /** Where to go to see it. For a `cowFault`, the store that faults. */
  at: moment,
  hart: hartId,
  /** Null for `free`, which sums up the frames returned between two samples. */
  pid: pid.nullable(),
  /** Such as "sh (2) forks child 3". */
  text: z.string(),
  /** For `cowFault` and `copy`: the page, and the frames that held it before and after. */
  page: z.object({ virtualAddress: count, from: count, to: count }).nullable(),
});
export type TimelineEvent = z.infer<typeof TimelineEvent>;

export const Timeline = z.object({
  from: moment,
  to: moment,
  /** For each kind, how many events fall in each of the equal columns from `from` to `to`. */
  density: z.record(TimelineKind, z.array(count)),
  /** Free and shared frames, oldest first: each column's extremes, and one on either side. */
  samples: z.array(z.object({ at: moment, free: count, shared: count })),
});
export type Timeline = z.infer<typeof Timeline>;

export const FaultWalk = z.object({
  event: TimelineEvent,
  /** The store that faulted, and its address. */
  location: StackFrame,
  address: hexWord,
  /** When the process resumed. */
  resumedAt: moment,
  /** The root's entry first. */
  before: z.array(WalkStep),
  after: z.array(WalkStep),
});
export type FaultWalk = z.infer<typeof FaultWalk>;

export const FrameHistoryEntry = z.object({
  kind: z.enum([
    'allocated',
    'mapped',
    'shared',
    'protected',
    'madeWritable',
    'copied',
    'unmapped',
    'freed',
  ]),
  at: moment,
  hart: hartId,
  /** The process whose mapping it is, or for which the kernel was working. */
  pid: pid.nullable(),
  text: z.string(),
  /** The code that did it, innermost first. Empty when only the result was seen. */
  backtrace: z.array(StackFrame),
});
export type FrameHistoryEntry = z.infer<typeof FrameHistoryEntry>;

export const FrameHistory = z.object({
  frame: count,
  /** From its last allocation before `now` until it is freed, or the present. Oldest first. */
  entries: z.array(FrameHistoryEntry),
  /** What is missing, and why. */
  limits: z.array(z.string()),
});
export type FrameHistory = z.infer<typeof FrameHistory>;
