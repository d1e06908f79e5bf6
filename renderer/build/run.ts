import { focusPanel, request, showPanel } from '../core/index.ts';
import { confirm } from '../core/ui/index.ts';
import { openFile, saveAll } from '../editor/store.ts';
import { messages } from './messages.ts';
import { beginBuild, endBuild } from './store.ts';

/** Each is awaited before Run builds the tree. */
export const beforeRunHooks = new Set<() => Promise<void>>();

/** False when something could not be saved, and the user would rather not build without it. */
export async function saveBeforeBuild(): Promise<boolean> {
  const unsaved = await saveAll();
  if (unsaved[0] === undefined) return true;
  const question = { ...messages.runUnsaved, message: messages.runUnsaved.message(unsaved) };
  if (await confirm(question)) return true;
  await openFile(unsaved[0]);
  return false;
}

export async function run(withoutPrograms?: string[]): Promise<void> {
  if (!(await saveBeforeBuild())) return;
  showPanel('memory');
  // The focus moves now, and not when the build ends, by which time the user may be typing.
  focusPanel('console');
  beginBuild();
  for (const hook of beforeRunHooks) await hook();
  const report = await request('machine.run', { withoutPrograms });
  if (!report) return;
  endBuild(report, withoutPrograms ?? []);
  if (!report.ok) showPanel('problems');
}
