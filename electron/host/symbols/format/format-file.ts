import { LabError, messageOf } from '../../../protocol/errors.ts';
import { Thread, workerFile } from '../../platform/threads.ts';
import type { TreeFiles } from '../../workspace/tree-files.ts';
import { type CodeTree, isC } from '../code-tree.ts';
import { messages } from '../messages.ts';
import { sideOf } from '../resolver.ts';
import type { FormatJob } from './format-text.ts';
import { inferStyle } from './style.ts';

const MAX_SECONDS = 20;

/** By the tree's `.clang-format` if it has one, and otherwise as its other files are written. */
export async function formatFile(
  files: TreeFiles,
  tree: CodeTree,
  file: string,
  lines: FormatJob['lines'],
): Promise<string> {
  if (!isC(file)) throw new LabError('invalid', messages.onlyC);
  const stated = (await files.read('.clang-format').catch(() => undefined))?.text;
  const others = [...tree.files]
    .filter(([name]) => name.endsWith('.c') && name !== file && sideOf(name) !== 'mkfs')
    .map(([, { text }]) => text);
  const style = stated ? { options: stated, tightBraces: false } : inferStyle(others);
  const job = { text: tree.file(file).text, style, isStated: Boolean(stated), lines };

  // On a thread, since deeply nested code can keep clang-format busy for very long.
  const signal = AbortSignal.timeout(MAX_SECONDS * 1000);
  const options = { exitMessage: '', signal };
  const thread = new Thread<{ format(job: FormatJob): string }>(workerFile('symbols'), {}, options);
  try {
    return await thread.call('format', job);
  } catch (error) {
    const cause = signal.aborted ? messages.formatTooLong(MAX_SECONDS) : messageOf(error);
    throw new LabError(
      'invalid',
      (stated ? messages.cannotFormatAsStated : messages.cannotFormat)(cause),
    );
  } finally {
    await thread.end();
  }
}
