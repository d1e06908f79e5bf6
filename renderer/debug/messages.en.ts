import type { DebugState, HartSummary, StopOn } from '../../electron/protocol/debug-data.ts';
import { formatCompact, formatCount, plural } from '../core/ui/format.ts';
import type { DebugView } from './store.ts';

export const english = {
  title: 'Debug',
  toggleHint: 'Show or hide the debugger and the timeline',
  bar: 'Debugger',
  stepping: 'Stepping',
  continue: 'Continue',
  interrupt: 'Pause',

  time: 'Time',
  present: 'Present',
  past: 'Past',
  moving: { running: 'Live', replaying: 'Replaying the past', searching: 'Searching…' },
  ago: (instructions: number) =>
    instructions < 10_000
      ? `${plural(instructions, 'instruction')} ago`
      : `${formatCompact(instructions)} instructions ago`,
  clock: (instruction: number, seconds: number) =>
    `Instruction ${formatCount(instruction)}, ${seconds.toFixed(3)} s after boot`,
  inThePast: 'In the past',
  toPresent: 'Return to the present',
  origins: {
    recording: (title: string) => `Recording: ${title}`,
    check: (title: string) => `Check: ${title}`,
  } satisfies Record<NonNullable<DebugState['origin']>['kind'], unknown>,
  originHint: 'This machine is a replay. Run boots your own tree again.',

  noMachine: 'The machine is not running',
  busy: {
    running: 'The machine is running',
    replaying: 'Replaying the recording',
    searching: 'Searching the past…',
  },
  howToStop:
    'Click a line number to set a breakpoint, or pause to inspect the machine and step back.',
  hart: 'Hart',
  hartName: ({ hart, process, mode, activity, spinning }: HartSummary) => {
    const spins =
      spinning &&
      `spinning on ${spinning.lock}${spinning.holder === null ? '' : `, held by hart ${spinning.holder}`}`;
    return process
      ? `Hart ${hart}: ${process.name} (${process.pid}), ${spins ?? (mode === 'user' ? 'user' : 'kernel')}`
      : `Hart ${hart}: ${spins ?? (activity === 'running' ? 'no process' : 'idle')}`;
  },
  stack: 'Call stack',
  inProgram: (program: string) => `in ${program}`,
  inlined: 'inlined',

  view: 'What to inspect',
  views: {
    locals: 'Locals',
    globals: 'Globals',
    registers: 'Registers',
    code: 'Code',
    memory: 'Memory',
    breakpoints: 'Breakpoints',
  } satisfies Record<DebugView, string>,
  optimised: 'Optimised code: values may be missing or out of date.',
  optimisedHint:
    'Run builds a file without optimisation if it has a breakpoint, or is a kernel file that you changed, unless that would add floating-point instructions. The checks always optimise.',
  oldBuild:
    'The machine continues with the code that it was built from. Your changes need a new build.',
  noVariables: 'No variables here',
  more: (count: number) => `${formatCount(count)} more…`,
  expression: 'Expression',
  expressionHint: 'Add an expression, such as myproc()->sz',
  removeExpression: 'Remove this expression',
  lastWrite: 'Go to the last write of the selected variable',
  stopOnWrite: 'Stop when the selected variable is written',
  showBytes: 'Show the bytes of the selected variable',
  csrs: 'Control and status',
  general: 'General',
  floats: 'Floating point',
  floatsOff:
    'The floating-point registers appear here once the kernel turns them on (sstatus.FS). xv6 leaves them off.',
  disassembly: 'Disassembly',
  noInstructions: 'There is no code at this address',
  memoryAt: 'Address or expression',
  physical: 'Physical',
  physicalHint: 'Read physical memory directly, without the page table of this stack frame',
  bytes: 'Bytes',
  notAnAddress: (expression: string) => `${expression} is neither an address nor in memory.`,
  unmapped: 'Nothing is mapped here',

  stopOn: 'Stop on',
  conditions: {
    cowFault: 'COW fault',
    panic: 'Panic',
    finding: 'Finding',
  } satisfies Record<keyof StopOn, string>,
  breakpointsTitle: 'Breakpoints and watchpoints',
  noBreakpoints: 'None yet. F9 sets a breakpoint at the cursor.',
  watching: (label: string) => `A write to ${label}`,
  remove: 'Remove the selected breakpoint or watchpoint',
  limit: 'Edit the condition of the selected breakpoint',
  condition: 'Condition',
  conditionHint: 'Stop only when this C expression is true. Leave it empty to stop every time.',
  onlyIf: (condition: string) => `if ${condition}`,
  breakpointAt: (location: string) => `Breakpoint at ${location}`,
  process: 'Process',
  processHint:
    'Stop only while this process runs. Enter its name or pid, or leave this empty for all processes.',
  menuWithout: { toggle: 'Add Breakpoint', edit: 'Add Conditional Breakpoint…' },
  menuWith: { toggle: 'Remove Breakpoint', edit: 'Edit Breakpoint…' },
  setBreakpoint: 'Set breakpoint',
  onlyIn: (process: string | number) =>
    typeof process === 'number' ? `only in pid ${process}` : `only in ${process}`,
  notBuilt: 'active after the next Run',
  noCode: 'no code here',
  stopsAt: (line: number) => `stops at line ${line}`,
  notes: (notes: string[]) => notes.join('; '),
  tooManyBreakpoints: (max: number) => `There can be at most ${max} breakpoints.`,

  writes: 'Who wrote this?',
  lastWriteOf: {
    frame: 'Go to the Last Write to This Frame',
    counter: 'Go to the Last Write to This Frame’s Counter',
    pte: (process: string) => `Go to the Last Write of the PTE in ${process}`,
  },
  stopOnWriteOf: {
    frame: 'Stop on a Write to This Frame',
    counter: 'Stop on a Write to This Frame’s Counter',
    pte: (process: string) => `Stop on a Write of the PTE in ${process}`,
  },

  saveRecording: 'Save this run as a recording',
  openRecording: (extension: string) => `Open a recording (.${extension})`,
  saved: (name: string, size: string) => `Saved ${name} (${size}).`,
  replaying: (name: string) => `Replaying ${name}…`,
};
