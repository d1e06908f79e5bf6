import { USER } from '../cpu/architecture.ts';
import { addressOf } from '../inspect/guest-memory.ts';
import type { Coroutine, Past } from '../kernel/past.ts';
import type { Violation } from '../kernel/sanitizers/access-checker.ts';
import type { Nesting } from '../kernel/sanitizers/lock-order.ts';
import { withoutIndices } from '../kernel/variables.ts';
import { type HartView, unhookAll } from '../view.ts';
import type { Party } from './bug-facts.ts';
import { AS_CALLER, isService, partiesAt, partyOfCode, partyOn, sharedDepth } from './parties.ts';
import type { Rule, RuleContext } from './rule.ts';

type Reporter<Kind> = (
  context: RuleContext,
  hart: HartView,
  found: Violation & { kind: Kind },
) => void;

/** Turns what the sanitizers find into findings. They note only moments, whose call stacks a replay gives. */
export const sanitize: Rule = (context) => {
  if (!context.options.sanitize) return;
  context.on(context.kernel.sanitizers.violated, (hart, violation) =>
    (REPORTERS[violation.kind] as Reporter<Violation['kind']>)(context, hart, violation),
  );
};

const REPORTERS: { [Kind in Violation['kind']]: Reporter<Kind> } = {
  'lock-order': ({ kernel, suspect }, hart, { earlier, later }) => {
    const facts = { kind: 'lock-order', locks: [later.outer, later.inner] } as const;
    const subjects = ({ outer, inner }: Nesting): Pick<Party, 'subject' | 'holding'> => ({
      subject: inner,
      holding: outer,
    });
    /** The function that holds the first lock is the one that chose the order. */
    function* chooser(past: Past, nesting: Nesting): Coroutine<Party> {
      const [outer] = yield* partiesAt(kernel, past, nesting.tookOuter, 'took-lock');
      const [inner] = yield* partiesAt(
        kernel,
        past,
        nesting.tookInner,
        'took-lock',
        subjects(nesting),
      );
      const depth = sharedDepth(outer.backtrace, inner.backtrace);
      return { ...inner, source: (depth > 0 && inner.backtrace.at(-depth)) || inner.source };
    }
    // The stock kernel uses its own order as it boots, so the later one is more likely the mistake.
    suspect(
      facts,
      { parties: [partyOn(kernel, hart, 'took-lock', { ...AS_CALLER, ...subjects(later) })] },
      function* (past) {
        const parties = [yield* chooser(past, later), yield* chooser(past, earlier)];
        // A lock before a process's is the order that `sleep` and `wakeup` need.
        const isNeeded = ({ backtrace }: Party): number =>
          Number(backtrace.some((call) => /^(sleep|wakeup)$/.test(call.function ?? '')));
        return { facts, parties: parties.sort((a, b) => isNeeded(a) - isNeeded(b)) };
      },
    );
  },

  race: ({ kernel, findings, suspect }, _, { address, earlier, later }) => {
    const variable = kernel.variables.nameAt(address);
    const isSame = (other: string): boolean => withoutIndices(other) === withoutIndices(variable);
    if (findings.some((each) => each.kind === 'data-race' && isSame(each.variable))) return;
    const facts = { kind: 'data-race', variable } as const;
    const accesses = [later, earlier].sort(
      (a, b) => Number(a.isLocked) - Number(b.isLocked) || Number(b.writes) - Number(a.writes),
    );
    const roleOf = ({ writes }: typeof later): Party['role'] => (writes ? 'wrote' : 'read');
    const parties = accesses.map((access) => partyOfCode(kernel, access, roleOf(access)));
    suspect(facts, { parties }, function* (past) {
      const whole: Party[] = [];
      for (const access of accesses)
        whole.push(...(yield* partiesAt(kernel, past, access, roleOf(access))));
      return { facts, parties: whole };
    });
  },

  free: ({ kernel, suspect }, hart, { address, writes, freed }) => {
    const facts = { kind: 'use-after-free', address, writes } as const;
    const user = partyOn(kernel, hart, 'accessed', AS_CALLER);
    const frame = kernel.memory.frameOf(address);
    suspect(facts, { frame, parties: [user] }, function* (past) {
      return {
        facts,
        parties: [user, ...(yield* partiesAt(kernel, past, freed, 'freed', AS_CALLER))],
      };
    });
  },

  bounds: (
    { kernel, report },
    hart,
    { address, writes, array: { path, type, address: start } },
  ) => {
    const index = Math.floor((address - start) / type.element.size);
    const skips = (name: string): boolean => isService(name) && /copy|read|arg|fetch/.test(name);
    report(
      { kind: 'out-of-bounds', variable: path, index, length: type.length, writes },
      { parties: [partyOn(kernel, hart, 'accessed', { skips })] },
    );
  },

  stale: ({ kernel, findings, suspect }, hart, { address, change }) => {
    if (findings.some(({ kind, at }) => kind === 'stale-translation' && at === change.at)) return;
    const facts = { kind: 'stale-translation', address } as const;
    const users = hart.privilege === USER ? [] : [partyOn(kernel, hart, 'accessed')];
    const changer = partyOfCode(kernel, change, 'changed-mapping');
    suspect(facts, { virtualAddress: address, parties: [changer, ...users] }, function* (past) {
      const [whole] = yield* partiesAt(kernel, past, change, 'changed-mapping', AS_CALLER);
      return { facts, parties: [whole.source ? whole : changer, ...users] };
    });
  },
};

/** A leak that was found while stores were not being traced has no line, until a replay finds one. */
export const leakOrigin: Rule = ({ kernel, findings, on, inquire, revise }) => {
  const { memory, layout, machine } = kernel;
  let seen = 0;
  on(kernel.scanner.scanned, () => {
    for (const finding of findings.slice(seen)) {
      const { frame } = finding;
      if (finding.kind !== 'leak' || finding.source || frame === null) continue;
      const now = machine.instructions;
      inquire({}, function* (past) {
        const allocated = yield* past.last(now, (view, hit) => {
          const unhooks = layout.freeLists.map(({ head }) =>
            view.onStore(
              head,
              8,
              (hart) => memory.unsigned(head) === addressOf(frame) && hit(hart, {}),
            ),
          );
          return unhookAll(unhooks);
        });
        const parties = yield* partiesAt(kernel, past, allocated, 'allocated', AS_CALLER);
        if (allocated) revise(finding, { facts: finding, parties });
        return undefined;
      });
    }
    seen = findings.length;
  });
};
