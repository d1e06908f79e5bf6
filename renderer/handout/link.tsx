import { type ReactNode, type SyntheticEvent, use } from 'react';
import { request, runCommand, showErrors, useChecksAllowed } from '../core/index.ts';
import { showToast } from '../core/ui/index.ts';
import { openFile, saveAll } from '../editor/store.ts';
import { ReaderContext } from './context.ts';
import { messages } from './messages.ts';
import { targetOf } from '../../electron/protocol/handout-links.ts';

async function openCode(path: string, names: string[]): Promise<void> {
  // The host looks at the files on the disk.
  await saveAll();
  const location = await request('handout.locate', { path, names });
  if (!location) return void showToast({ tone: 'note', message: messages.noFile(path) });
  if (names[0] && !location.definition)
    showToast({ tone: 'note', message: messages.noDefinition(names[0], path) });
  await openFile(location.path, location.definition ?? undefined);
}

/** A `bare` link's text is its address already. */
export function Link(props: { address: string; bare: boolean; children: ReactNode }): ReactNode {
  const { address, bare, children } = props;
  const { handout, goTo } = use(ReaderContext);
  const stepIds = handout.steps.map(({ id }) => id);
  const target = targetOf(address, stepIds);
  const checksAllowed = useChecksAllowed();
  if (!checksAllowed && target.kind === 'command' && target.command === 'check') return children;
  if (target.kind === 'external') {
    if (bare) return <bdi>{children}</bdi>;
    return (
      <>
        {children} <span className="code soft">({address})</span>
      </>
    );
  }
  const follow = (event: SyntheticEvent): void => {
    event.preventDefault();
    if (target.kind === 'step') goTo(target.id);
    else if (target.kind === 'command') runCommand(target.command);
    else showErrors(openCode(target.path, target.names));
  };
  // It has no address, so no click or drag can take the window anywhere.
  return (
    <span
      className="handout-link"
      role="link"
      tabIndex={0}
      title={target.kind === 'code' ? messages.openCode(target.path) : undefined}
      onClick={follow}
      onKeyDown={(event) => event.key === 'Enter' && follow(event)}
    >
      {children}
    </span>
  );
}
