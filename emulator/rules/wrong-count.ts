import type { CounterLayout } from '../kernel/counter-layout.ts';
import { expectedCounter } from '../kernel/counters.ts';
import { aboutFrame, causeOf, lastMapper, mayShareOnPurpose, newFramesFilter } from './evidence.ts';
import type { Rule } from './rule.ts';

/** In a settled kernel, a mapped frame's counter must agree with its number of owners. */
export const wrongCount: Rule = ({ kernel, on, use, report }) => {
  const { counters, scanner, stores } = kernel;
  const { sharers } = scanner.owners.spaces;

  const check = (frame: number, layout: CounterLayout): void => {
    if (counters.isDisprovedBy(frame)) return;
    const users = scanner.usersOf(frame);
    const counter = counters.read(layout, frame);
    const expected = layout.bias + sharers[frame];
    // A kernel may count each mapping or each process, where threads or aliases tell them apart.
    if (counter === layout.bias + users.length) return;
    const { mismatch: seen, counted, raisedWhenNew } = stores.log.of(frame);
    // The fork that shows where the counters are is over before they can be traced.
    const store = !counted && counter < expected ? lastMapper(kernel, users) : undefined;
    const byFirstFork = store?.entry?.operation === 'fork';
    const mismatch = seen ?? (byFirstFork ? { error: 'missing-increment' as const, store } : seen);
    // Memory that is shared on purpose, such as a page of zeros, may have an owner in the kernel.
    const isProved = mismatch && mismatch.store.entry?.operation !== 'added';
    const mayHaveMore = (): boolean =>
      mayShareOnPurpose(kernel, users) || scanner.isPointedTo(frame);
    if (counter > expected && !isProved && mayHaveMore()) return;
    const cause = mismatch ?? (counter > expected ? raisedWhenNew : undefined);
    report(
      { kind: 'wrong-count', counter, expected, error: cause?.error ?? null },
      { ...aboutFrame(kernel, frame, users), ...causeOf(kernel, cause, counted) },
    );
  };

  use(counters);
  const onlyNew = newFramesFilter(kernel);
  on(scanner.scanned, ({ mapped }) => {
    const { layout } = counters;
    if (!layout) return;
    const wrong = mapped.filter((frame) => {
      const counter = counters.read(layout, frame);
      return counter !== expectedCounter(layout, sharers[frame], counter);
    });
    for (const frame of onlyNew(wrong)) check(frame, layout);
  });
};
