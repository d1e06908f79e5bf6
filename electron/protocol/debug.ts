/**
 * The debugger's messages. Every run is recorded, so all of this works on any machine that has
 * booted, whether paused, crashed or stopped. With no machine, requests fail with `invalid`.
 *
 * Continue and pause are `machine.resume` and `machine.pause`. The past cannot be changed: resuming
 * there replays up to the present and then goes live, and what is typed waits until then.
 *
 * After a move the other panels follow by their usual events: a `memory.update` for that moment,
 * and `console.output` that starts with `CONSOLE_RESET` when text has to be erased.
 */
import {
  Breakpoint,
  CallFrame,
  CodeLine,
  DebugState,
  DebugStatus,
  FaultWalk,
  FrameHistory,
  hartId,
  hexWord,
  moment,
  PlacedBreakpoint,
  Register,
  Scope,
  StopOn,
  Timeline,
  TimelineEvent,
  TimelineKind,
  Variable,
  WalkStep,
  Watch,
  WriteTarget,
} from './debug-data.ts';
import { count, hostPath, nothing, treePath, z } from './schema.ts';

export * from './debug-constants.ts';
export * from './debug-data.ts';

export const RECORDING_EXTENSION = 'xv6run';
export const MAX_BREAKPOINTS = 500;

const expression = z.string().max(500);

export const DEBUG_REQUESTS = {
  /** Ask on connecting; `debug.changed` and `debug.status` keep it up to date. */
  'debug.state': { params: nothing, result: DebugState },

  /**
   * Replaces all breakpoints, with or without a machine. They outlast builds and boots, until the
   * workspace is closed. A line means that line of the file as it was last built.
   */
  'debug.setBreakpoints': {
    params: z.object({ breakpoints: z.array(Breakpoint).max(MAX_BREAKPOINTS) }),
    result: z.array(PlacedBreakpoint),
  },
  'debug.setStopOn': { params: StopOn.partial(), result: StopOn },
  /** Stops before each store to the target. Fails with `invalid` if the target is not in memory. */
  'debug.watch': { params: z.object({ target: WriteTarget }), result: Watch },
  'debug.unwatch': { params: z.object({ id: count }), result: nothing },

  // Moves. Each takes the place of the one under way, and is answered when it ends, however it
  // ends. One that takes long makes the machine `running`, and `machine.pause` interrupts it.

  /**
   * Follows the hart's process, also to another hart. `into` goes through `ecall`, a page fault and
   * `sret`; by line it passes over interrupts and assembly. Breakpoints and watches stop a step.
   */
  'debug.step': {
    params: z.object({
      hart: hartId,
      kind: z.enum(['into', 'over', 'out']),
      by: z.enum(['line', 'instruction']),
      backwards: z.boolean(),
    }),
    result: DebugStatus,
  },
  /** To the latest breakpoint, watch or `StopOn` before now, or else to the start. */
  'debug.continueBackwards': { params: nothing, result: DebugStatus },
  /** Goes to any moment. It is safe to send often while dragging: the newest request wins. */
  'debug.goTo': { params: z.object({ at: moment, hart: hartId.optional() }), result: DebugStatus },
  /** To the last store before now. With none it stays, and the stop's `detail` says so. */
  'debug.lastWrite': { params: z.object({ target: WriteTarget }), result: DebugStatus },

  // Queries of a stopped machine. Ask again after each `debug.status` that has a stop.

  /** Innermost first. Under a trap from user mode come the user program's own frames. */
  'debug.stack': { params: z.object({ hart: hartId }), result: z.array(CallFrame) },
  /** `locals` has the parameters first; `globals` are those of the frame's program, by name. */
  'debug.variables': {
    params: z.object({ scope: Scope, group: z.enum(['locals', 'globals']) }),
    result: z.array(Variable),
  },
  /** Members, elements, or what a pointer points to: up to `CHILDREN_PAGE`, from `start`. */
  'debug.children': {
    params: z.object({ scope: Scope, expression, start: count }),
    result: z.array(Variable),
  },
  /**
   * For hovers and typed expressions: C without assignments, with macros, `myproc()`,
   * `$a0` and so on. Fails with `invalid` and the cause, which a hover should not show.
   */
  'debug.evaluate': { params: z.object({ scope: Scope, expression }), result: Variable },
  'debug.registers': {
    params: z.object({ hart: hartId }),
    result: z.object({
      general: z.array(Register),
      csrs: z.array(Register),
      /** Empty until the hart has turned floating point on. */
      floats: z.array(Register),
    }),
  },
  /** The function around the frame's address, or 200 instructions of it. `current` indexes `lines`. */
  'debug.disassemble': {
    params: z.object({ scope: Scope }),
    result: z.object({ lines: z.array(CodeLine), current: count.nullable() }),
  },
  /** Through the page table of `scope`, or physical with null. A null byte is unmapped or not RAM. */
  'debug.memory': {
    params: z.object({ scope: Scope.nullable(), address: hexWord, length: count.max(4096) }),
    result: z.array(count.nullable()),
  },
  /** How a process translates an address now, the root's entry first. */
  'debug.walk': {
    params: z.object({ pid: z.number().int(), virtualAddress: count }),
    result: z.array(WalkStep),
  },
  /** A file as it was built, also for a recording or a check. Null if the build had no such file. */
  'debug.source': { params: z.object({ path: treePath }), result: z.string().nullable() },

  // The whole run. These two are cheap, also while it runs: ask again as `present` grows.

  /** A null `to` is the present. */
  'debug.timeline': {
    params: z.object({ from: moment, to: moment.nullable(), columns: count.min(1).max(4000) }),
    result: Timeline,
  },
  /** The events from `from` to `to`, both included, oldest first: `limit` of them from `start`. */
  'debug.events': {
    params: z.object({
      from: moment,
      to: moment.nullable(),
      kinds: z.array(TimelineKind).max(20),
      start: count,
      limit: count.max(1000),
    }),
    result: z.object({ events: z.array(TimelineEvent), total: count }),
  },

  // These two replay part of the run and come back unseen, which can take a second or more. They
  // give null when a move, a pause or a newer request of the same name interrupts them.

  /** `at` is that of a `cowFault` event. */
  'debug.fault': { params: z.object({ at: moment }), result: FaultWalk.nullable() },
  'debug.frameHistory': { params: z.object({ frame: count }), result: FrameHistory.nullable() },

  /** The recordings in a folder, to go with `folders.list` where there is no native dialog. */
  'recording.list': {
    params: z.object({ path: hostPath }),
    result: z.array(z.object({ name: z.string(), path: hostPath })),
  },
  /** Saves the run up to the present, and the moment shown. The extension is added if missing. */
  'recording.save': {
    params: z.object({ path: hostPath }),
    result: z.object({ path: hostPath, byteCount: count }),
  },
  /**
   * Boots the recording in place of the machine, replays it, and pauses at the moment saved. It
   * needs no workspace. A damaged or mismatched one fails with `invalid` and the cause.
   */
  'recording.open': { params: z.object({ path: hostPath }), result: DebugStatus },
} as const;

export const DEBUG_EVENTS = {
  /** At every stop, when a move starts to take long, and a few times a second while it lasts. */
  'debug.status': DebugStatus,
  /** After a boot, and whenever breakpoints, watches or `StopOn` change. */
  'debug.changed': DebugState.omit({ status: true }),
} as const;
