/** An assignment is a folder: `assignment.json`, `handout/`, `checks/` and perhaps `solution/`. */
import { existsSync } from 'node:fs';
import path from 'node:path';
import { isStockCall } from '../../../emulator/kernel/system-calls.ts';
import { CheckId, FindingKind } from '../../protocol/checks.ts';
import { LabError } from '../../protocol/errors.ts';
import { IDS_FIELD } from '../../protocol/hand-in.ts';
import { z } from '../../protocol/schema.ts';
import { closestName } from '../platform/closest-name.ts';
import { resourcePath } from '../platform/locations.ts';
import type { FieldMistake } from '../platform/written/fields.ts';
import { messages as advise } from '../platform/written/messages.ts';
import {
  Assertion,
  CName,
  Commands,
  eventsOf,
  Explanation,
  Failure,
  LookIn,
  Text,
} from './manifest-parts.ts';
import { messages } from './messages.ts';
import { openRequired, readRequired } from './required-file.ts';
import { unknownCheck } from './unknown-check.ts';

/** The assignments that come with the lab, in a folder for each id. */
export const ASSIGNMENTS = resourcePath('xv6', 'assignments');
export const DEFAULT_ASSIGNMENT = path.join(ASSIGNMENTS, 'cow');
/** The library that every check's program is linked with. */
export const CHECK_LIBRARY = resourcePath('xv6', 'check-library');

export const Points = z.number().min(0).max(1_000_000);
export const ZipName = z
  .string()
  .max(100)
  .refine(
    (name) => name.split(IDS_FIELD).length === 2 && /^[^<>:"|?*\\/\p{Cc}]+\.zip$/u.test(name),
    { error: () => messages.badZipName(IDS_FIELD) },
  );

export const Id = z
  .string()
  .refine((id) => CheckId.safeParse(id).success, { error: () => messages.badId });

const UNKNOWN_KIND = {
  error: ({ options, input }: z.core.$ZodRawIssue) => {
    if (!Array.isArray(options)) return undefined;
    const meant = closestName(String((input as { kind?: unknown }).kind), options as string[]);
    return meant ? advise.didYouMean(meant) : messages.oneOf(options.join(', '));
  },
};

/** A kind of finding, perhaps narrowed by one of its facts. */
const Rule = z.preprocess(
  (rule) => (typeof rule === 'string' ? { kind: rule } : rule),
  z.discriminatedUnion(
    'kind',
    [
      z.strictObject({ kind: z.literal('kernel-write'), readOnly: z.boolean().optional() }),
      z.strictObject({
        kind: z.literal('gained-permission'),
        permission: z.enum(['W', 'X', 'U']).optional(),
      }),
      z.strictObject({ kind: z.literal('wrong-copy'), byCall: z.boolean().optional() }),
      z.strictObject({ kind: z.literal('wrong-result'), isMapped: z.boolean().optional() }),
      z.strictObject({
        kind: z.literal('wrong-registers'),
        isValidAddress: z.boolean().optional(),
      }),
      z.strictObject({
        kind: FindingKind.exclude([
          'kernel-write',
          'gained-permission',
          'wrong-copy',
          'wrong-result',
          'wrong-registers',
        ]),
      }),
    ],
    UNKNOWN_KIND,
  ),
);

/** `checks/NAME.c`. With its prefix, the name must fit the 14 bytes of a directory entry. */
const Program = z
  .string()
  .regex(/^(?!lab$)[a-z][a-z0-9-]{0,9}$/, { error: () => messages.badProgram });

/** Short, so that the lab's own options fit on the command line too. */
const Argument = z.string().regex(/^[\w.,=+-]{1,40}$/, { error: () => messages.badArgument });

const MAX_HINTS = 3;

const AnyCheck = z.strictObject({
  id: Id,
  points: Points,
  title: Text,
  description: Text,
  /** The message when the check passes. The default is the description. */
  passed: Text.optional(),
  /** Gives no points while fork still copies every page, since such a kernel passes too. */
  pointsOnlyIfForkShares: z.boolean().optional(),
  /** Earlier checks that must pass before this one is tried. */
  requires: z.array(Id).optional(),
  /** Offered one at a time once the check has failed. */
  hints: z.array(Text).max(MAX_HINTS).optional(),
  /** Left out of students' copies. */
  hidden: z.boolean().optional(),
  lookIn: LookIn.optional(),
});
const WithProgram = AnyCheck.extend({ program: Program });
const RULES = {
  /** The findings that fail the check even when its program succeeds. */
  rules: z.array(Rule).default([]),
  /** If the kernel does not boot, one of those findings fails the check instead of skipping it. */
  rulesApplyToFailedBoot: z.boolean().optional(),
};
const WithRules = WithProgram.extend(RULES);
/** For the kinds that say all in data. */
const GENERAL = {
  events: z.array(Assertion).optional(),
  /** Each stage or command that passes earns an equal share. */
  partialCredit: z.boolean().optional(),
};

/** Each kind but `build` is implemented in `checks/kinds/`. */
const Check = z.discriminatedUnion(
  'kind',
  [
    AnyCheck.extend({ kind: z.literal(['build', 'boot', 'student-test']) }),
    WithProgram.extend({ kind: z.literal(['pte-flag', 'sharing', 'large-fork']) }),
    WithProgram.extend({ kind: z.literal('leaks'), fullMemoryProgram: Program.optional() }),
    WithRules.extend({
      kind: z.literal(['refcounts', 'read-only-code', 'full-memory', 'interleaving']),
    }),
    WithRules.extend({
      kind: z.literal('program'),
      failsOnDeadlock: z.boolean().optional(),
      argument: Argument.optional(),
      ...GENERAL,
    }),
    AnyCheck.extend({ kind: z.literal('command'), commands: Commands, ...RULES, ...GENERAL }),
    WithProgram.extend({
      kind: z.literal('call-results'),
      // prettier-ignore
      compares: z.enum(['age', 'unknown-pid', 'buffer', 'uptime', 'totalram', 'freeram', 'procs', 'bad-pointer']),
    }),
    WithProgram.extend({ kind: z.literal('call-locks') }),
    WithProgram.extend({
      kind: z.literal('schedule'),
      judges: z.enum(['switch', 'order', 'preemption', 'shell', 'turns', 'harts', 'times', 'wait']),
      /** The program of another check, by whose run the policies of an unknown interface are told. */
      probe: Program.default('order'),
    }),
    AnyCheck.extend({
      kind: z.literal('own-program'),
      call: z.string().min(1),
      children: z.int().min(1).max(1000).optional(),
    }),
  ],
  UNKNOWN_KIND,
);
export type Check = z.infer<typeof Check> & { readonly group: string };

const Group = z.strictObject({
  id: Id,
  title: Text,
  note: Text.optional(),
  checks: z.array(Check).min(1),
});

/** The message for each name that a program passes to `fail`. `{at}` stands for its address. */
const Failures = z.record(z.string(), Failure);

/** What students have added to the tree in earlier phases. A mistake there is called that. */
const EarlierWork = z.enum(['added-calls', 'scheduler']);

const LIBRARY_FILE = path.join(CHECK_LIBRARY, 'failures.json');
const LIBRARY_FORMAT = { version: 1, schema: z.object({ failures: Failures }) };

const MANIFEST = {
  version: 2,
  schema: z.strictObject({
    version: z.literal([1, 2]),
    zipName: ZipName,
    earlierWork: z.array(EarlierWork).default([]),
    calls: z
      .record(CName, z.array(CName), {
        error: ({ code }) => (code === 'invalid_key' ? messages.badName : undefined),
      })
      .optional(),
    explanations: z.array(Explanation).optional(),
    withheld: z.array(Id).optional(),
    groups: z.array(Group),
    failures: Failures.optional(),
  }),
};
type Manifest = z.infer<typeof MANIFEST.schema>;

/** All that a check of version 1 can say. A lab of that version refuses anything else. */
const VERSION_1 = {
  kinds: `build boot student-test pte-flag sharing large-fork leaks refcounts read-only-code
    full-memory interleaving program`.split(/\s+/),
  fields: `id kind points title description passed pointsOnlyIfForkShares program rules
    rulesApplyToFailedBoot fullMemoryProgram failsOnDeadlock`.split(/\s+/),
};

/** Plain data, so that it can be sent to another thread. */
export interface Assignment {
  readonly folder: string;
  readonly version: Manifest['version'];
  /** The system calls that programs make by name, each with its other spellings. */
  readonly calls: Readonly<Record<string, readonly string[]>>;
  /** In a student's copy: the ids of the hidden checks that it lacks. */
  readonly withheld: readonly string[];
  readonly explanations: readonly z.infer<typeof Explanation>[];
  readonly zipName: string;
  readonly earlierWork: readonly z.infer<typeof EarlierWork>[];
  readonly groups: readonly Omit<z.infer<typeof Group>, 'checks'>[];
  /** In the order in which they run. The first builds the tree, and the second boots it. */
  readonly checks: readonly Check[];
  readonly failures: Readonly<Record<string, z.infer<typeof Failure>>>;
}

/** The names of the programs that the checks run, in the order of their first use. */
export function programsOf({ checks }: Assignment): string[] {
  const names = checks.flatMap((check) => [
    ...('program' in check ? [check.program] : []),
    ...(check.kind === 'leaks' && check.fullMemoryProgram ? [check.fullMemoryProgram] : []),
  ]);
  return [...new Set(names)];
}

/** The checks never see these, or see them only as information. */
const IDLE_RULES: readonly FindingKind[] = [
  'user-crash',
  'missing-program',
  'full-disk',
  'long-call',
];

/** The parts of a check that could never fail, or never pass. */
function* idleParts(check: z.infer<typeof Check>, calls: object = {}): Generator<FieldMistake> {
  const idle = 'rules' in check && check.rules.find(({ kind }) => IDLE_RULES.includes(kind));
  if (idle) yield { path: ['rules'], advice: messages.idleRule(idle.kind) };
  for (const [index, assertion] of (('events' in check && check.events) || []).entries()) {
    const path = ['events', index];
    const events = eventsOf(assertion);
    const unknown = events
      .flatMap((name) => /^call:(.*)/.exec(name)?.[1] ?? [])
      .find((name) => !isStockCall(name) && !Object.hasOwn(calls, name));
    if (unknown) yield { path, advice: messages.unknownCall(unknown) };
    const hasMarks = assertion.from ?? assertion.to ?? events.find((name) => /^mark:/.test(name));
    if (hasMarks && check.kind === 'command') yield { path, advice: messages.noMarks };
  }
}

/** What the schema cannot see: a field that is too new, or a prerequisite that cannot be met. */
function* mistakesIn(manifest: Manifest): Generator<FieldMistake> {
  const { version, calls, groups, failures = {} } = manifest;
  const tooNew = (...path: PropertyKey[]): FieldMistake[] =>
    version === 1 ? [{ path, advice: messages.needsVersion2 }] : [];
  for (const field of ['calls', 'explanations', 'withheld'] as const)
    if (manifest[field]) yield* tooNew(field);
  for (const [name, { lookIn }] of Object.entries(failures))
    if (lookIn) yield* tooNew('failures', name, 'lookIn');
  const earlier = new Map<string, { hidden?: boolean }>();
  for (const [group, { checks }] of groups.entries()) {
    for (const [index, check] of checks.entries()) {
      const at = ['groups', group, 'checks', index];
      if (!VERSION_1.kinds.includes(check.kind)) yield* tooNew(...at, 'kind');
      for (const field of Object.keys(check))
        if (!VERSION_1.fields.includes(field)) yield* tooNew(...at, field);
      for (const { path, advice } of version > 1 ? idleParts(check, calls) : [])
        yield { path: [...at, ...path], advice };
      if (check.hidden && earlier.size < 2)
        yield { path: [...at, 'hidden'], advice: messages.cannotHide };
      for (const id of check.requires ?? []) {
        const path = [...at, 'requires'];
        if (!earlier.has(id)) yield { path, advice: messages.notEarlier(id) };
        if (earlier.get(id)?.hidden && !check.hidden)
          yield { path, advice: messages.requiresHidden(id) };
      }
      earlier.set(check.id, check);
    }
  }
}

/** A check's prerequisites, theirs too, and the check itself. */
export function withPrerequisites<Some extends Check>(check: Some, all: readonly Some[]): Some[] {
  const ids = new Set([check.id]);
  for (const { id, requires = [] } of all.toReversed())
    if (ids.has(id)) requires.forEach((each) => ids.add(each));
  return all.filter(({ id }) => ids.has(id));
}

export async function readAssignment(folder: string): Promise<Assignment> {
  const file = path.join(folder, 'assignment.json');
  const written = await openRequired(file, MANIFEST, messages.missingFile);
  const manifest = written.value;
  const { groups, calls = {}, withheld = [], explanations = [] } = manifest;
  const [mistake] = mistakesIn(manifest);
  if (mistake) throw written.error(mistake);
  const library = await readRequired(LIBRARY_FILE, LIBRARY_FORMAT, messages.missingFile);
  const checks = groups.flatMap(({ id, checks }) => checks.map((each) => ({ ...each, group: id })));
  const failures = { ...library.failures, ...manifest.failures };
  const assignment = { ...manifest, folder, calls, withheld, explanations, checks, failures };

  const [build, boot, ...others] = checks.map(({ kind }) => kind);
  if (build !== 'build' || boot !== 'boot' || others.includes(build) || others.includes(boot))
    throw new LabError('invalid', messages.buildAndBootFirst(file));
  for (const ids of [groups, checks].map((list) => list.map(({ id }) => id))) {
    const repeated = ids.find((id, at) => ids.indexOf(id) !== at);
    if (repeated) throw new LabError('invalid', messages.repeatedId(file, repeated));
  }
  const sources = programsOf(assignment).map((name) => path.join(folder, 'checks', `${name}.c`));
  const missing = sources.find((source) => !existsSync(source));
  if (missing) throw new LabError('not-found', messages.missingFile(missing));
  return assignment;
}

/** Throws if the assignment lacks one of `ids`. */
export function requireChecks({ checks }: Assignment, ids: readonly string[]): void {
  const known = checks.map(({ id }) => id);
  const unknown = ids.find((id) => !known.includes(id));
  if (unknown !== undefined) throw new LabError('invalid', unknownCheck(unknown, known));
}
