import type { HISTORY_REQUESTS } from '../../protocol/history.ts';
import type { Emit, Handlers } from '../connection.ts';
import type { TreeFiles } from '../workspace/tree-files.ts';

export function historyHandlers(
  _files: () => TreeFiles,
  _emit: Emit,
): Pick<Handlers, keyof typeof HISTORY_REQUESTS> {
  return {};
}
