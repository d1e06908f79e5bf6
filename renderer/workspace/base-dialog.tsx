import { FileArchive, FolderOpen, GitFork } from 'lucide-react';
import type { ReactNode } from 'react';
import { pickPath } from '../core/index.ts';
import { Dialog, showDialog, useAsyncAction, useCloseDialog } from '../core/ui/index.ts';
import { ChoiceButton } from './choice-button.tsx';
import { messages } from './messages.ts';

type OpenOver = (base: string) => Promise<void>;
type Question = { title: string; hint: string };

const CHOICES = [
  ['starter', GitFork],
  ['folder', FolderOpen],
  ['zip', FileArchive],
] as const;

function BaseDialog(props: { question: Question; openOver: OpenOver }): ReactNode {
  const close = useCloseDialog();
  const { busy, failure, perform } = useAsyncAction();
  const choose = (kind: 'starter' | 'folder' | 'zip') => (): void =>
    perform(async () => {
      const base = kind === 'starter' ? kind : await pickPath(kind, messages.chooseBase);
      if (!base) return;
      await props.openOver(base);
      close?.();
    });
  return (
    <Dialog title={props.question.title}>
      <p className="soft">{props.question.hint}</p>
      <div className="choices">
        {CHOICES.map(([kind, icon]) => (
          <ChoiceButton
            key={kind}
            main={kind === 'starter' || undefined}
            icon={icon}
            {...messages.bases[kind]}
            disabled={busy}
            onClick={choose(kind)}
          />
        ))}
      </div>
      {failure}
    </Dialog>
  );
}

/** Asks for a base tree, until `openOver` succeeds. */
export function askForBase(question: Question, openOver: OpenOver): Promise<null> {
  return showDialog(() => <BaseDialog question={question} openOver={openOver} />);
}
