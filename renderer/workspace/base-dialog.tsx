import { FileArchive, FolderOpen, GitFork } from 'lucide-react';
import type { ReactNode } from 'react';
import { pickPath } from '../core/path-picker/path-picker.tsx';
import { Dialog, showDialog, useDialogWork } from '../core/ui/dialog.tsx';
import { ChoiceButton } from './choice-button.tsx';
import { messages } from './messages.ts';

type OpenOver = (base: string) => Promise<void>;
type Question = { title: string; hint: string };

function BaseDialog(props: {
  question: Question;
  openOver: OpenOver;
  close: () => void;
}): ReactNode {
  const { busy, failure, perform } = useDialogWork();
  const choose = (kind: 'starter' | 'folder' | 'zip') => (): void =>
    perform(async () => {
      const base = kind === 'starter' ? kind : await pickPath(kind, messages.chooseBase);
      if (!base) return;
      await props.openOver(base);
      props.close();
    });
  return (
    <Dialog title={props.question.title} onCancel={props.close}>
      <p className="soft">{props.question.hint}</p>
      <div className="choices">
        <ChoiceButton
          main
          icon={GitFork}
          title={messages.baseStarter}
          hint={messages.baseStarterHint}
          disabled={busy}
          onClick={choose('starter')}
        />
        <ChoiceButton
          icon={FolderOpen}
          title={messages.baseFolder}
          hint={messages.baseFolderHint}
          disabled={busy}
          onClick={choose('folder')}
        />
        <ChoiceButton
          icon={FileArchive}
          title={messages.baseZip}
          hint={messages.baseZipHint}
          disabled={busy}
          onClick={choose('zip')}
        />
      </div>
      {failure}
    </Dialog>
  );
}

/** Asks for a base tree, until `openOver` accepts the answer. */
export function askForBase(question: Question, openOver: OpenOver): Promise<null> {
  return showDialog((close) => (
    <BaseDialog question={question} openOver={openOver} close={() => close(null)} />
  ));
}
