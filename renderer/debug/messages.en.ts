import type { DebugState, HartSummary, StopOn } from '../../electron/protocol/debug-data.ts';
import { formatCount, formatRoughly, plural } from '../core/ui/format.ts';
import type { DebugView } from './store.ts';

export const english = {
  title: 'Debug',
  toggleHint: 'Show or hide the debugger and the timeline',
  bar: 'Debugger',
  steps: 'Moves',
  continue: 'Continue',
  interrupt: 'Break',

  time: 'Time',
  present: 'Present',
  past: 'Past',
  moving: { running: 'Live', replaying: 'Replaying the past', searching: 'Searching…' },
  ago: (instructions: number) =>
    instructions < 10_000
      ? `${plural(instructions, 'instruction')} ago`
      : `${formatRoughly(instructions)} instructions ago`,
  clock: (instruction: number, seconds: number) =>
    `Instruction ${formatCount(instruction)}, ${seconds.toFixed(3)} s after boot`,
  inThePast: 'In the past',
  toPresent: 'Return to the present',
  origins: {
    recording: (title: string) => `Recording: ${title}`,
    check: (title: string) => `Check: ${title}`,
  } satisfies Record<NonNullable<DebugState['origin']>['kind'], unknown>,
  originHint: 'This machine is a replay. Run boots your own tree again.',

  noMachine: 'No machine yet',
  busy: {
    running: 'The machine is running',
    replaying: 'The past is being replayed',
    searching: 'Searching the past…',
  },
  howToStop: 'Click a line number to stop there, or pause to look around and go back in time.',
  hart: 'Hart',
  hartName: ({ hart, process, mode, activity }: HartSummary) =>
    `Hart ${hart}: ${process ? `${process.name} (${process.pid})` : activity === 'running' ? 'no process' : 'idle'}` +
    (process ? `, ${mode === 'user' ? 'user' : 'kernel'}` : ''),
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
    stops: 'Stops',
  } satisfies Record<DebugView, string>,
  noVariables: 'No variables here',
  more: (count: number) => `${formatCount(count)} more…`,
  expression: 'Expression',
  expressionHint: 'Add an expression, such as p->sz',
  removeExpression: 'Remove this expression',
  lastWrite: 'Go to the last write of the chosen variable',
  stopOnWrite: 'Stop when the chosen variable is written',
  showBytes: 'Show the bytes of the chosen variable',
  csrs: 'Control and status',
  general: 'General',
  disassembly: 'Disassembly',
  noInstructions: 'There is no code at this address',
  memoryAt: 'Address or expression',
  physical: 'Physical',
  physicalHint: 'Read RAM itself, and not through the page table of this stack frame',
  bytes: 'Bytes',
  notAnAddress: (expression: string) => `${expression} is neither an address nor in memory.`,
  unmapped: 'Nothing is mapped here',

  stopOn: 'Stop on',
  conditions: {
    cowFault: 'COW fault',
    panic: 'Panic',
    finding: 'Finding',
  } satisfies Record<keyof StopOn, string>,
  stops: 'Breakpoints and watches',
  noStops: 'None yet. F9 sets a breakpoint at the cursor.',
  watching: (label: string) => `A write to ${label}`,
  remove: 'Remove the chosen one',
  limit: 'Limit the chosen breakpoint to one process',
  breakpointAt: (place: string) => `Breakpoint at ${place}`,
  process: 'Process',
  processHint: 'Stop only while this process runs. Give its name or pid, or nothing for any.',
  setBreakpoint: 'Set breakpoint',
  onlyIn: (process: string | number) =>
    typeof process === 'number' ? `only in pid ${process}` : `only in ${process}`,
  notBuilt: 'applies from the next Run',
  noCode: 'no code here',
  stopsAt: (line: number) => `stops at line ${line}`,
  notes: (notes: string[]) => notes.join('; '),
  tooManyBreakpoints: (most: number) => `There can be at most ${most} breakpoints.`,

  writes: 'Who wrote this?',
  lastWriteOf: {
    frame: 'Go to the Last Write to This Frame',
    counter: 'Go to the Last Write of Its Counter',
    pte: (process: string) => `Go to the Last Write of the PTE in ${process}`,
  },
  stopOnWriteOf: {
    frame: 'Stop on a Write to This Frame',
    counter: 'Stop on a Write of Its Counter',
    pte: (process: string) => `Stop on a Write of the PTE in ${process}`,
  },

  saveRecording: 'Save this run as a recording',
  openRecording: (extension: string) => `Open a recording (.${extension})`,
  saved: (name: string, size: string) => `Saved ${name} (${size}).`,
  replaying: (name: string) => `Replaying ${name}…`,
};
