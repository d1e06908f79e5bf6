import { nameOf } from '../core/index.ts';
import { Button, CancelButton, Dialog, showDialog } from '../core/ui/index.ts';
import { DiffView } from './diff-view.tsx';
import { messages } from './messages.ts';
import type { OpenFile } from './open-file.ts';

/** Shows both sides of a conflict, and keeps the one that the user chooses. */
export async function compareVersions(file: OpenFile, theirs: string): Promise<void> {
  const choice = await showDialog<'keepMine' | 'takeTheirs'>((close) => (
    <Dialog
      title={messages.compareTitle(nameOf(file.path))}
      shape="full"
      footer={
        <>
          <CancelButton focused />
          <Button onClick={() => close('takeTheirs')}>{messages.takeTheirs}</Button>
          <Button onClick={() => close('keepMine')}>{messages.keepMine}</Button>
        </>
      }
    >
      <div className="difference-sides soft" dir="ltr">
        <span>{messages.onDisk}</span>
        <span>{messages.inEditor}</span>
      </div>
      <div className="difference">
        <DiffView path={file.path} original={theirs} modified={file.model.getValue()} />
      </div>
    </Dialog>
  ));
  if (choice) await file.sync[choice]();
}
