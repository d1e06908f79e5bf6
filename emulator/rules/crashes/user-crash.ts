import { SP } from '../../inspect/code-scan.ts';
import type { KernelEntry } from '../../kernel/kernel-entry.ts';
import type { Coroutine, Past } from '../../kernel/past.ts';
import type { ProcessRecord } from '../../kernel/process-table.ts';
import { argument } from '../../kernel/system-calls.ts';
import { FRAME_BYTES, type Trap } from '../../view.ts';
import type { BugFacts } from '../bug-facts.ts';
import { programParties } from '../parties.ts';
import type { Conclusion, Rule } from '../rule.ts';
import { junkFrom } from './origin.ts';
import { allows, classifyFault, guardPageOf } from './program-fault.ts';

const isJunk = (value: bigint): boolean => value > 0n && value % 0x0101_0101_0101_0101n === 0n;

/** Tells why the kernel killed a program. */
export const userCrash: Rule = ({ kernel, options, findings, on, report, revise, suspect }) => {
  const { programIn } = options;
  if (!programIn) return;
  const { activity, processes, threads } = kernel;
  const faults = new WeakMap<KernelEntry, { trap: Trap; at: number; hart: number }>();
  /** The findings about each parent's children, by its pid, until it calls `wait`. */
  const unclaimed = new Map<number, number[]>();
  let stackPages: number | undefined;

  on(activity.entered, (entry, hart, trap) => {
    const { operation, process } = entry;
    if (operation === 'fault')
      faults.set(entry, { trap, at: kernel.machine.instructions, hart: hart.id });
    if (operation === 'exec' && !stackPages)
      activity.onExec(entry, () => measureStack(process.pid));
    if (operation !== 'wait' || argument(hart, 0) === 0n) return;
    for (const finding of (unclaimed.get(process.pid) ?? []).map((id) => findings[id]))
      if (finding.kind === 'user-crash')
        revise(finding, { ...finding, facts: { ...finding, expected: true } });
    unclaimed.delete(process.pid);
  });

  on(kernel.exits.exiting, (hart) => {
    const entry = activity.entryOn(hart.id);
    const last = entry && faults.get(entry);
    // The kernel panics for the first process, which is another rule's to explain.
    const process = last && entry.process.pid !== 1 && processes.withPid(entry.process.pid);
    // If the kernel handled the fault, the process exits for a `kill` that came meanwhile.
    if (!process || allows(kernel.memory.mapping(process.root, Number(last.trap.tval)), last.trap))
      return;
    const parent = processes.withPid(process.parentPid ?? 0);
    const test = parent?.name === process.name;
    const expected = test && isWaitingForStatus(parent);
    const sp = threads.inProgram(process)?.registers[SP] ?? 0n;
    const fault = classifyFault(kernel, process, last.trap, { sp, stackPages: stackPages ?? 1 });
    const parties = programParties(kernel, process, options).map((party) => ({
      ...party,
      at: last.at,
      hart: last.hart,
    }));
    const id = findings.length;
    const facts = { kind: 'user-crash', fault, test, expected } as const;
    if (isJunk(sp))
      suspect(facts, { processes: [process], parties }, (past) =>
        findJunk(past, process, facts, last.at),
      );
    else report(facts, { processes: [process], parties });
    if (test && !expected && findings.length > id)
      unclaimed.set(parent.pid, [...(unclaimed.get(parent.pid) ?? []), id]);
  });

  /** A program whose registers are junk is not to blame: the kernel has freed its trapframe. */
  function* findJunk(
    past: Past,
    { trapframe }: ProcessRecord,
    facts: BugFacts,
    before: number,
  ): Coroutine<Conclusion | undefined> {
    const address = trapframe + (threads.offset('trapframe', 'sp') ?? 0);
    const junk = yield* junkFrom(kernel, past, yield* past.lastStore(address, 8, before));
    if (!junk) return undefined;
    const freed = { kind: 'use-after-free', address, writes: false } as const;
    return { facts: junk.kind === 'freed' ? freed : facts, parties: [junk.party] };
  }

  /** Right after `exec`, the stack is all that lies above the guard page. */
  function measureStack(pid: number): void {
    const process = processes.withPid(pid);
    const guard = process && guardPageOf(kernel, process);
    if (guard) stackPages = (threads.read('proc', process.address, 'sz') - guard) / FRAME_BYTES - 1;
  }

  function isWaitingForStatus({ address, trapframe }: ProcessRecord): boolean {
    return (
      activity.operationAt(address) === 'wait' && threads.read('trapframe', trapframe, 'a0') !== 0
    );
  }
};
