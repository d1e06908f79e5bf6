import type { DebugStatus } from '../../protocol/debug.ts';
import type { Replay } from './check-tree.ts';
import { readBuild } from '../machine/build-files.ts';
import type { Session } from '../machine/session.ts';
import { currentLanguage } from '../platform/language.ts';

/** Boots the run in which a check failed, and stops where it went wrong. */
export async function openCheck(
  session: Session,
  { title, products, sources, ...replay }: Replay,
): Promise<DebugStatus> {
  const build = await readBuild(products, sources);
  const origin = {
    kind: 'check',
    get title() {
      return title[currentLanguage()];
    },
  } as const;
  return session.replay(build, { ...replay, thorough: true }, origin);
}
