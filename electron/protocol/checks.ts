/** The checks, and the auditor that watches the live guest. Text arrives already translated. */
import { BuildReport } from './build.ts';
import { DebugStatus } from './debug.ts';
import { StackFrame } from './machine.ts';
import { bytes, count, nothing, z } from './schema.ts';

export const FindingKind = z.enum([
  'writable-shared',
  'gained-permission',
  'kernel-write',
  'lost-permission',
  'wrong-copy',
  'wrong-result',
  'shared-frame-changed',
  'wrong-registers',
  'mapped-and-free',
  'double-free',
  'broken-free-list',
  'leak',
  'wrong-count',
  'unlocked-count',
  'late-stval',
  'counters-overflow',
  'endless-fault',
  'deadlock',
  'panic',
  'stack-overflow',
  'full-disk',
  'lock-never-released',
  'endless-loop',
  'long-call',
  'starved',
  'endless-sleep',
  'lost-wakeup',
  'open-transaction',
  'user-crash',
  'missing-program',
  'lock-order',
  'data-race',
  'use-after-free',
  'out-of-bounds',
  'stale-translation',
]);
export type FindingKind = z.infer<typeof FindingKind>;

/** Why a kernel crashed, where a finding of the kind `panic` can tell. */
const CrashCause = z.enum([
  'null-pointer',
  'user-address',
  'freed-page',
  'unwritten-page',
  'stack-full',
  'smashed-stack',
  'floating-point',
  'unmapped-device',
  'bad-address',
  'address-too-high',
  'lock-retaken',
  'lock-not-held',
  'lock-held-in-switch',
  'interrupt-state',
  'still-running',
  'remap',
  'leaf-left',
  'not-mapped',
  'unaligned',
  'bad-free',
  'init-exited',
  'disk-full',
  'no-transaction',
  'table-full',
  'no-free-frames',
]);

/** What a set of hints belongs to. */
export const HintTopic = z.enum([...FindingKind.options, ...CrashCause.options]);
export type HintTopic = z.infer<typeof HintTopic>;

/** Another side of a bug, such as the code that took the lock or freed the page. */
const OtherParty = z.object({
  /** What it did, in a few words. */
  label: z.string(),
  source: StackFrame.nullable(),
  backtrace: z.array(StackFrame),
  instructions: count,
  hart: count,
});

export const Finding = z.object({
  /** Unique among the findings of one boot, or of one check. */
  id: count,
  kind: FindingKind,
  cause: CrashCause.optional(),
  /** Set for what may be just what was meant, such as the crash of a test's child. */
  information: z.literal(true).optional(),
  /** Set if it is proved that the kernel hangs. */
  hangs: z.literal(true).optional(),
  /** A few words for a list. */
  title: z.string(),
  /** What was seen, and where. */
  summary: z.string(),
  /** Why that is wrong. */
  why: z.string(),
  /** `audit.hint` answers for the levels from 0 up to this. */
  hintCount: count,
  frame: count.nullable(),
  virtualAddress: count.nullable(),
  processes: z.array(z.object({ pid: z.number().int(), name: z.string() })),
  /** The line to open: one of `backtrace`, past helpers such as `memmove`. Null if not seen. */
  source: StackFrame.nullable(),
  /** Innermost call first. */
  backtrace: z.array(StackFrame),
  /** The machine's instruction count when that line did it, or else when it was noticed. */
  instructions: count,
  hart: count,
  /** What the code of `backtrace` did, where a bug has several sides. */
  label: z.string().optional(),
  others: z.array(OtherParty).optional(),
});
export type Finding = z.infer<typeof Finding>;

/** `pending` until the kernel has done enough to tell. `text` says what was found, or why not. */
const discovered = z.object({ state: z.enum(['pending', 'found', 'absent']), text: z.string() });

export const Discovery = z.object({
  flag: discovered.extend({ bits: z.array(count) }),
  /** `name` is as the source spells it, such as `kref.count`. */
  counters: discovered.extend({ name: z.string().nullable() }),
  /** What the auditor cannot watch in this kernel. */
  limits: z.array(z.string()),
  /** For the window's machine: whether the sanitizers are on. */
  sanitized: z.boolean().optional(),
});
export type Discovery = z.infer<typeof Discovery>;

/** A frame's verdict travels as its index here. `unjudged` is for free frames and the kernel's. */
export const COUNTER_VERDICTS = ['unjudged', 'right', 'tooHigh', 'tooLow'] as const;

/** One byte for each frame, up to 255. In the middle of a fork or a fault, one may be briefly wrong. */
export const CounterMap = z.object({
  /** The kernel's own counter. A negative one is 0. */
  counters: bytes,
  /** What the counter should hold, in this kernel's way of counting. */
  expected: bytes,
  verdicts: bytes,
  /** How many frames are `tooHigh` or `tooLow`. */
  wrong: count,
  instructions: count,
});
export type CounterMap = z.infer<typeof CounterMap>;

/** An assignment names its own checks and groups. `constructor` cannot be used as an object's key. */
export const CheckId = z.string().regex(/^(?!constructor$)[a-z][a-z0-9-]{0,39}$/);
export type CheckId = z.infer<typeof CheckId>;

export const CheckInfo = z.object({
  id: CheckId,
  title: z.string(),
  /** What it does, in a sentence. */
  description: z.string(),
  group: CheckId,
  /** What it is worth. */
  points: z.number().nonnegative(),
  /** Students' copies of the assignment lack it. */
  hidden: z.literal(true).optional(),
});
export type CheckInfo = z.infer<typeof CheckInfo>;

/** An assignment's checks, in the order in which they run and are shown. */
export const CheckList = z.object({
  groups: z.array(z.object({ id: CheckId, title: z.string(), note: z.string() })),
  /** `shows` is the part of the report that helps to understand this check's result. */
  checks: z.array(CheckInfo.extend({ shows: z.enum(['problems', 'discovery']).optional() })),
  /** How many hidden checks this copy of the assignment lacks, if any. */
  withheld: count.optional(),
});
export type CheckList = z.infer<typeof CheckList>;

export const CheckProgress = z.object({ id: CheckId, done: count, total: count });
export type CheckProgress = z.infer<typeof CheckProgress>;

export const CheckResult = CheckInfo.extend({
  status: z.enum(['pass', 'fail', 'skip']),
  /** With `skip`: the lab cannot tell, which is no fault of the student's. Its points stay open. */
  inconclusive: z.boolean().optional(),
  /** With `skip`: a mistake that another check reports kept this one from testing anything. */
  blocked: z.boolean().optional(),
  /** With `blocked`: that mistake, since the check that reports it may not have been run. */
  blockedBy: z
    .object({ message: z.string(), file: z.string().nullable(), line: count.nullable() })
    .optional(),
  earned: z.number().nonnegative(),
  reason: z.string(),
  /** Remarks that cost no points. */
  advice: z.array(z.string()),
  /** The assignment's hints, for a check that failed. Each says more than the one before. */
  hints: z.array(z.string()).optional(),
  /** Relative to the tree, with forward slashes. */
  file: z.string().nullable(),
  line: count.nullable(),
  /** The one that `reason` describes comes first. */
  findings: z.array(Finding),
  /** For a failure that depends on timing, the seed that repeats it. */
  seed: count.nullable(),
  /** The end of what the guest printed during a failed check. */
  console: z.string(),
  /** Whether the host keeps a recipe from which the debugger can repeat the failure. */
  replayable: z.boolean(),
});
export type CheckResult = z.infer<typeof CheckResult>;

/** A check can be skipped for a failure of another, which need not be among those that were run. */
export function hasLostPoints({ status, points, inconclusive }: CheckResult): boolean {
  return status === 'fail' || (status === 'skip' && points > 0 && !inconclusive);
}

/** One mistake, however many checks it costs. */
export const CheckCause = z.object({
  message: z.string(),
  function: z.string().nullable(),
  file: z.string().nullable(),
  line: count.nullable(),
  /** It is in work that the tree had before this assignment, such as an added system call. */
  earlierPhase: z.boolean(),
  /** The checks that it fails, and then those that it blocks. */
  checks: z.array(CheckId),
});
export type CheckCause = z.infer<typeof CheckCause>;

export const CheckReport = z.object({
  score: z.number().nonnegative(),
  /** Leaves out the checks that were not asked for, and those that cannot apply to this kernel. */
  maxScore: z.number().nonnegative(),
  /** Reports that were stored by earlier releases have none. */
  causes: z.array(CheckCause).optional(),
  checks: z.array(CheckResult),
  build: BuildReport,
  /** Null if no kernel ran. */
  discovery: Discovery.nullable(),
  seconds: z.number(),
});
export type CheckReport = z.infer<typeof CheckReport>;

const CheckResults = z.object({
  /** The latest result of each check that has run, whichever run it was in. */
  results: z.array(CheckResult),
  /** Those whose results are for other sources than the tree has now. */
  outdated: z.array(CheckId),
  running: z.boolean(),
});
export type CheckResults = z.infer<typeof CheckResults>;

export const CHECK_REQUESTS = {
  /** `last` is the latest report on the open workspace, for a window that has just connected. */
  'checks.list': {
    params: nothing,
    result: CheckList.extend({ last: CheckReport.nullable() }),
  },
  /** Builds the workspace and checks it. Null when `checks.cancel` or another run ended it. */
  'checks.run': {
    params: z.object({ only: z.array(CheckId).min(1).optional(), seed: count.optional() }),
    result: CheckReport.nullable(),
  },
  /** With `afterRun`, the reply waits for the run in progress. */
  'checks.results': {
    params: z.object({ afterRun: z.boolean().optional() }),
    result: CheckResults,
  },
  'checks.cancel': { params: nothing, result: nothing },
  /** Opens a `replayable` result of the last run in the debugger, at the moment it went wrong. */
  'checks.debug': { params: z.object({ id: CheckId }), result: DebugStatus },

  /** Each level says more than the one before, and none gives the code. Null past the last. */
  'audit.hint': {
    params: z.object({ kind: HintTopic, level: count }),
    result: z.string().nullable(),
  },
  /** All that the auditor has reported in the current boot. Null if nothing has booted. */
  'audit.state': {
    params: nothing,
    result: z.object({ findings: z.array(Finding), discovery: Discovery }).nullable(),
  },
  /** For the heatmap, which asks again when memory changes. Null while no counters are known. */
  'audit.counters': { params: nothing, result: CounterMap.nullable() },
} as const;

export const CHECK_EVENTS = {
  /** A check has begun. `done` of `total` came before it. */
  'checks.progress': CheckProgress,
  'checks.result': CheckResult,
  /** Of the current boot: a `machine.status` with a new boot id starts an empty list. */
  'audit.finding': Finding,
  'audit.discovery': Discovery,
} as const;
