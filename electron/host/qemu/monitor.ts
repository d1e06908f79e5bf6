import { Pte } from '../../../emulator/cpu/architecture.ts';
import { CSR_BY_NAME, SATP } from '../../../emulator/cpu/csrs.ts';
import { REGISTER_NAMES } from '../../../emulator/cpu/disassemble.ts';
import { hexDigits } from '../../../emulator/hex.ts';
import { entrySpan, NO_FRAME, TABLE_ENTRIES } from '../../../emulator/inspect/guest-memory.ts';
import { listTables } from '../../../emulator/inspect/page-tables.ts';
import type { HartView } from '../../../emulator/view.ts';
import type { TerminalRun } from '../machine/terminal-run.ts';
import { messages } from './messages.ts';

const PROMPT = '(qemu) ';
const CSRS =
  `mhartid mstatus mip mie mideleg medeleg mtvec stvec mepc sepc mcause scause mtval stval
  mscratch sscratch satp`.split(/\s+/);
/** The letters of a PTE's bits, from R up. */
const ATTRIBUTES = [...'rwxugad'];
const MAX_LINE = 200;

const word = (value: number | bigint): string => hexDigits(value, 16);

/** The commands of QEMU's monitor that xv6's courses use, with the same tables. */
export class Monitor {
  private line = '';
  private lastKey = '';
  private selected = 0;

  constructor(
    private readonly run: TerminalRun,
    private readonly commit: () => void,
    private readonly write: (text: string) => void,
  ) {}

  greet(): void {
    this.write(`\n${messages.monitorGreeting}\n${PROMPT}${this.line}`);
  }

  type(byte: number): void {
    const [last, key] = [this.lastKey, (this.lastKey = String.fromCharCode(byte))];
    if (key === '\r' || (key === '\n' && last !== '\r')) {
      const answer = this.answer(this.line.trim().replace(/ +/g, ' '));
      this.line = '';
      this.write(`\n${answer ? `${answer}\n` : ''}${PROMPT}`);
    } else if ((key === '\b' || key === '\x7f') && this.line !== '') {
      this.line = this.line.slice(0, -1);
      this.write('\b \b');
    } else if (/[ -~]/.test(key) && this.line.length < MAX_LINE) {
      this.line += key;
      this.write(key);
    }
  }

  private answer(command: string): string | undefined {
    const { run } = this;
    const { debug, machine } = run;
    // The auditor may have taken the machine into the past.
    while (debug?.isSearching) debug.run(0);
    const hart = machine.harts[this.selected];
    const [, chosen] = /^cpu (\d+)$/.exec(command) ?? [];
    if (Number(chosen) < machine.harts.length) return void (this.selected = Number(chosen));
    if (chosen) return messages.noSuchHart(chosen);
    switch (command) {
      case '':
        return undefined;
      case 'q':
      case 'quit':
        return void run.end({ kind: 'done' });
      case 'stop':
        return void debug?.pause();
      case 'c':
      case 'cont':
        debug?.resume();
        return void run.wake();
      case 'commit all':
        return void this.commit();
      default:
        return monitorInfo(run, hart, command);
    }
  }
}

/** The commands that change nothing, which GDB may give too. */
export function monitorInfo(run: TerminalRun, hart: HartView, command: string): string {
  switch (command) {
    case 'info status':
      return `VM status: ${run.debug?.isMoving ? 'running' : 'paused'}`;
    case 'info registers':
      return registersOf(hart);
    case 'info registers -a':
      return run.machine.harts.map(registersOf).join('\n\n');
    case 'info mem':
      return mappingsOf(run, hart);
    case 'help':
    case '?':
      return messages.monitorHelp;
    default:
      return messages.noSuchCommand(command);
  }
}

/** Pages that follow each other in both address spaces, with the same bits, share a line. */
function mappingsOf(run: TerminalRun, hart: HartView): string {
  const { memory } = run.whole.target;
  const root = memory.rootOf(hart.csr(SATP));
  if (root === NO_FRAME) return messages.noPaging;
  const pages = listTables(memory, root).tables.flatMap(({ level, virtualAddress }) =>
    Array.from({ length: TABLE_ENTRIES }, (_, index) => {
      const from = virtualAddress + index * entrySpan(level);
      const entry = memory.leaf(root, from);
      if (entry?.level !== level) return [];
      return { from, to: entry.target, size: entrySpan(level), flags: entry.flags & 0xff };
    }).flat(),
  );
  const ranges: typeof pages = [];
  for (const page of pages.sort((a, b) => a.from - b.from)) {
    const last = ranges.at(-1);
    const follows = last && last.from + last.size === page.from && last.to + last.size === page.to;
    if (follows && last.flags === page.flags) last.size += page.size;
    else ranges.push(page);
  }
  const lines = ranges.map(({ from, to, size, flags }) => {
    const letters = ATTRIBUTES.map((letter, bit) => (flags & (Pte.R << bit) ? letter : '-'));
    return [word(from), word(to), word(size), letters.join('')].join(' ');
  });
  const heading = [...['vaddr', 'paddr', 'size'].map((name) => name.padEnd(16)), 'attr'];
  const rule = [16, 16, 16, ATTRIBUTES.length].map((width) => '-'.repeat(width));
  return [heading.join(' '), rule.join(' '), ...lines].join('\n');
}

function registersOf(hart: HartView): string {
  const cell = (name: string, value: bigint): string => ` ${name.padEnd(8)} ${word(value)}`;
  const integers = REGISTER_NAMES.map(
    (name, index) =>
      (index % 4 === 0 ? '\n' : '') + cell(`x${index}/${name}`, hart.register(index)),
  );
  const csrs = CSRS.map((name) => cell(name, hart.csr(CSR_BY_NAME.get(name) as number)));
  return [`CPU#${hart.id}`, cell('pc', hart.pc), ...csrs].join('\n') + integers.join('');
}
