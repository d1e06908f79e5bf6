/** All that a student may have of an assignment: no solution, no mistakes and no hidden check. */
import path from 'node:path';
import { z } from '../../protocol/schema.ts';
import { decodeText } from '../platform/text-encoding.ts';
import { type FileSet, readSources } from '../workspace/sources.ts';
import { type Assignment, programsOf, readAssignment } from './assignment.ts';
import { messages } from './messages.ts';
import { readRequired } from './required-file.ts';

const MANIFEST = 'assignment.json';
const SHARED = /^(assignment\.json$|(checks|starter|handout)\/)/;

/** The manifest as it was written, with only its outline known. */
const Written = z.looseObject({
  groups: z.array(z.looseObject({ checks: z.array(z.looseObject({ id: z.string() })) })),
  failures: z.record(z.string(), z.unknown()).optional(),
});

const textOf = (data: Buffer | undefined): string => (data && decodeText(data)?.text) ?? '';

/** The sources of an assignment's programs, and all that they include. */
function sourcesOf(assignment: Assignment, files: FileSet): Set<string> {
  const needed = new Set(programsOf(assignment).map((name) => `checks/${name}.c`));
  for (const file of needed)
    for (const [, name] of textOf(files.get(file)).matchAll(/#\s*include\s*"([^"]+)"/g))
      needed.add(path.posix.join('checks', name));
  return needed;
}

export async function studentCopyOf(folder: string): Promise<FileSet> {
  const assignment = await readAssignment(folder);
  const all = await readSources(folder);
  const files = new Map([...all].filter(([name]) => SHARED.test(name)));
  const hidden = assignment.checks.filter((check) => check.hidden).map(({ id }) => id);
  if (hidden.length === 0) return files;

  const checks = assignment.checks.filter((check) => !check.hidden);
  const needed = sourcesOf({ ...assignment, checks }, all);
  for (const name of all.keys())
    if (name.startsWith('checks/') && !needed.has(name)) files.delete(name);
  const isNamedIn = (sources: Iterable<string>, failure: string): boolean =>
    [...sources].some((file) => textOf(all.get(file)).includes(`"${failure}"`));
  const everySource = sourcesOf(assignment, all);

  const format = { version: assignment.version, schema: Written };
  const written = await readRequired(path.join(folder, MANIFEST), format, messages.missingFile);
  const { groups: allGroups, failures: allFailures = {}, ...rest } = written;
  const groups = allGroups
    .map((group) => ({ ...group, checks: group.checks.filter(({ id }) => !hidden.includes(id)) }))
    .filter((group) => group.checks.length > 0);
  const failures = Object.entries(allFailures).filter(
    ([name]) => isNamedIn(needed, name) || !isNamedIn(everySource, name),
  );
  const withheld = [...assignment.withheld, ...hidden];
  const manifest = { ...rest, withheld, groups, failures: Object.fromEntries(failures) };
  return files.set(MANIFEST, Buffer.from(`${JSON.stringify(manifest, null, 2)}\n`));
}
