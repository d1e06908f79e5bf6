/** The system calls that a tree has beyond xv6's own. */
import { findCallTable } from '../../../../../emulator/kernel/processor/call-names.ts';
import { systemCallNamed } from '../../../../../emulator/kernel/system-calls.ts';
import type { NamedCall } from '../../named-calls.ts';
import type { TestKernel } from '../../test-kernel.ts';
import { inconclusive, type Verdict } from '../../verdict.ts';

export interface AddedCall {
  readonly number: number;
  readonly name: string;
}

export function addedCalls(kernel: TestKernel): AddedCall[] {
  return kernel.once('added calls', () => {
    const table = findCallTable(kernel.elf);
    const numbers =
      table.size > 0 ? table.keys() : kernel.tree.callers.flatMap(({ calls }) => calls);
    return [...new Set(numbers)]
      .filter((number) => systemCallNamed(number) === 'added')
      .map((number) => ({ number, name: table.get(number) ?? `${number}` }));
  });
}

/** Those that the manifest does not name. */
export function unnamedCalls(kernel: TestKernel): AddedCall[] {
  const named = kernel.tree.calls.map(({ number }) => number);
  return addedCalls(kernel).filter(({ number }) => !named.includes(number));
}

export function namedCall({ tree }: TestKernel, wanted: string): NamedCall {
  const absent = { number: undefined, handler: undefined, isUnlisted: false, table: undefined };
  return tree.calls.find(({ name }) => name === wanted) ?? { name: wanted, ...absent };
}

/** A call that seems to be missing may be there under a name that the lab does not know. */
export function unlessRenamed(kernel: TestKernel, verdict: Verdict): Verdict {
  const [first] = verdict.reason;
  const names = unnamedCalls(kernel).map(({ name }) => name);
  if (first.key !== 'no-call' || names.length === 0) return verdict;
  return inconclusive({ key: 'other-call-name', name: first.name, names });
}
