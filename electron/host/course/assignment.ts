/** An assignment is a folder: `assignment.json`, `handout/`, `checks/` and perhaps `solution/`. */
import { existsSync } from 'node:fs';
import path from 'node:path';
import { CheckId, FindingKind } from '../../protocol/checks.ts';
import { LabError } from '../../protocol/errors.ts';
import { IDS_FIELD } from '../../protocol/hand-in.ts';
import type { Localized } from '../../protocol/language.ts';
import { z } from '../../protocol/schema.ts';
import { resourcePath } from '../platform/locations.ts';
import { messages } from './messages.ts';
import { readRequired } from './required-file.ts';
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

const Id = z
  .string()
  .refine((id) => CheckId.safeParse(id).success, { error: () => messages.badId });
const Translation = z.string({ error: () => messages.badText }).min(1);

/** A plain string is used for both languages. */
const Text = z.preprocess(
  (text) => (typeof text === 'string' ? { en: text, fa: text } : text),
  z.strictObject({ en: Translation, fa: Translation }, { error: () => messages.badText }),
);

const UNKNOWN_KIND = {
  error: ({ options }: z.core.$ZodRawIssue) =>
    Array.isArray(options) ? messages.oneOf(options.join(', ')) : undefined,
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

const AnyCheck = z.strictObject({
  id: Id,
  points: Points,
  title: Text,
  description: Text,
  /** The message when the check passes. The default is the description. */
  passed: Text.optional(),
  /** Gives no points while fork still copies every page, since such a kernel passes too. */
  pointsOnlyIfForkShares: z.boolean().optional(),
});
const WithProgram = AnyCheck.extend({ program: Program });
const WithRules = WithProgram.extend({
  /** The findings that fail the check even when its program succeeds. */
  rules: z.array(Rule).default([]),
  /** If the kernel does not boot, one of those findings fails the check instead of skipping it. */
  rulesApplyToFailedBoot: z.boolean().optional(),
});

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
    WithRules.extend({ kind: z.literal('program'), failsOnDeadlock: z.boolean().optional() }),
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
const Failures = z.record(z.string(), Text);

/** What students have added to the tree in earlier phases. A mistake there is called that. */
const EarlierWork = z.enum(['added-calls', 'scheduler']);

const LIBRARY_FILE = path.join(CHECK_LIBRARY, 'failures.json');
const LIBRARY_FORMAT = { version: 1, schema: z.object({ failures: Failures }) };

const MANIFEST = {
  version: 1,
  schema: z.strictObject({
    version: z.literal(1),
    zipName: ZipName,
    earlierWork: z.array(EarlierWork).default([]),
    groups: z.array(Group),
    failures: Failures.optional(),
  }),
};

/** Plain data, so that it can be sent to another thread. */
export interface Assignment {
  readonly folder: string;
  readonly zipName: string;
  readonly earlierWork: readonly z.infer<typeof EarlierWork>[];
  readonly groups: readonly Omit<z.infer<typeof Group>, 'checks'>[];
  /** In the order in which they run. The first builds the tree, and the second boots it. */
  readonly checks: readonly Check[];
  readonly failures: Readonly<Record<string, Localized>>;
}

/** The names of the programs that the checks run, in the order of their first use. */
export function programsOf({ checks }: Assignment): string[] {
  const names = checks.flatMap((check) => [
    ...('program' in check ? [check.program] : []),
    ...(check.kind === 'leaks' && check.fullMemoryProgram ? [check.fullMemoryProgram] : []),
  ]);
  return [...new Set(names)];
}

export async function readAssignment(folder: string): Promise<Assignment> {
  const file = path.join(folder, 'assignment.json');
  const manifest = await readRequired(file, MANIFEST, messages.missingFile);
  const { groups } = manifest;
  const library = await readRequired(LIBRARY_FILE, LIBRARY_FORMAT, messages.missingFile);
  const checks = groups.flatMap(({ id, checks }) => checks.map((each) => ({ ...each, group: id })));
  const failures = { ...library.failures, ...manifest.failures };
  const assignment = { ...manifest, folder, checks, failures };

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
