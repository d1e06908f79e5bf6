/** The kernel boots. Before the first fork no rule knows the counters, so their usual mistakes are told here. */
import { callsIn, codeOf, FP, SP } from '../../../../emulator/inspect/code-scan.ts';
import type { ElfFile } from '../../../../emulator/inspect/elf.ts';
import { blameCaller } from '../../../../emulator/rules/evidence.ts';
import type { Finding } from '../../../../emulator/rules/findings.ts';
import { causeAt } from '../causes.ts';
import { definitionOf } from '../definition.ts';
import type { TestKernel } from '../test-kernel.ts';
import { PASSED, type Reason, type SourceLine, type Verdict } from '../verdict.ts';
import { findLastDecrement } from './counter-probes.ts';

type Crash = Finding & { kind: 'panic' };

type Mistake = {
  readonly key: 'boot-frames-uncounted' | 'kalloc-sets-nothing';
  readonly in: string;
};

/** Whether `kalloc` stores nothing but the head of its list, and calls nothing that could. */
function setsNoCounter(elf: ElfFile): boolean {
  const kalloc = elf.symbol('kalloc');
  if (!kalloc) return false;
  const stores = codeOf(elf, kalloc).filter(
    ([, { meaning, rs1 }]) => /^(store|amo)$/.test(meaning.kind) && rs1 !== SP && rs1 !== FP,
  );
  const isStock = (name: string): boolean => /^(acquire|release|memset)$/.test(name);
  return stores.length <= 1 && callsIn(elf, kalloc).every(({ callee }) => isStock(callee.name));
}

/** The calls that crashed. A finding about an empty free list leads with those that left it empty. */
function callsOf({ backtrace, parties, diagnosis }: Crash): (string | null)[] {
  const stopped = diagnosis.cause === 'no-free-frames' ? parties.at(-1) : undefined;
  return (stopped?.backtrace ?? backtrace).map((frame) => frame.function);
}

function mistakeBehind(crash: Crash, elf: ElfFile): Mistake | undefined {
  const calls = callsOf(crash);
  const { end, trap } = crash.facts;
  const message = 'panic' in end ? end.panic : '';
  // The stock panic is about the address, and a trap is about neither.
  const distrustsCounter = calls.includes('kfree') && message !== 'kfree' && !trap;
  const hasNoFrame =
    calls.includes('kvminit') && (trap ? trap.tval === 0n : /memory/.test(message));
  if (hasNoFrame || (distrustsCounter && calls.includes('kinit')))
    return { key: 'boot-frames-uncounted', in: 'freerange' };
  return distrustsCounter && setsNoCounter(elf)
    ? { key: 'kalloc-sets-nothing', in: 'kalloc' }
    : undefined;
}

function explain(crash: Crash, kernel: TestKernel): [SourceLine, Reason] | undefined {
  const { boot, elf } = kernel;
  // A failed exec is only passing on what copyout said about the new program's stack.
  const failer = crash.parties.find(({ role }) => role === 'failed');
  const refusal =
    failer && kernel.locator.copyoutRefusal(boot, crash.processes.at(0)?.pid ?? 1, failer.at);
  if (refusal) return [refusal, { key: 'copyout-refuses-exec', location: refusal }];

  const mistake = mistakeBehind(crash, elf);
  const isInKfree = callsOf(crash).includes('kfree');
  const isUncounted = mistake?.key === 'boot-frames-uncounted';
  const lowerer = isUncounted ? findLastDecrement(kernel, isInKfree ? 1 : undefined) : undefined;
  // The counter was as it should be, so the test that panicked is itself wrong.
  if (lowerer && isInKfree) return undefined;
  const inKfree = lowerer && blameCaller(lowerer, /^kfree$/).source;
  if (inKfree) return [inKfree, { key: 'kfree-misses-zero', where: lowerer }];
  const location = mistake && definitionOf(elf, mistake.in);
  return location && [location, { key: mistake.key }];
}

function judge(kernel: TestKernel): Verdict {
  const failure = kernel.endOf(kernel.boot);
  const crash = failure?.findings?.at(0);
  const explained = crash?.kind === 'panic' ? explain(crash, kernel) : undefined;
  if (!failure || !explained) return failure ?? PASSED;
  const [location, reason] = explained;
  const isSameMistake = crash?.kind === 'panic' && crash.diagnosis.cause === 'no-free-frames';
  const link: Reason[] = isSameMistake ? [] : [{ key: 'later' }];
  const cause = causeAt(location, reason, ...link, ...failure.reason);
  return { ...failure, reason: cause.reason, location, causes: [cause] };
}

export function boot(kernel: TestKernel): Verdict {
  return kernel.once('boot', () => judge(kernel));
}
