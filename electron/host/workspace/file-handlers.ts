import type { RequestName } from '../../protocol/api.ts';
import type { Handlers } from '../platform/connection.ts';
import { searchFiles } from './search.ts';
import { listSources } from './sources.ts';
import type { TreeFiles } from './tree-files.ts';

export function fileHandlers(
  files: () => TreeFiles,
): Pick<Handlers, RequestName & `files.${string}`> {
  return {
    'files.list': () => listSources(files().root),
    'files.read': ({ path }) => files().read(path),
    'files.write': ({ path, text, revision }) => files().write(path, text, revision),
    'files.create': ({ path, kind }) => files().create(path, kind),
    'files.rename': ({ from, to }) => files().rename(from, to),
    'files.delete': async ({ path }) => ({ ticket: await files().delete(path) }),
    'files.restore': ({ ticket }) => files().restore(ticket),
    'files.search': (query) => searchFiles(files(), query),
  };
}
