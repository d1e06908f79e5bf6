import { nameOf } from '../files/paths.ts';
import { Button } from '../ui/controls.tsx';
import { CancelButton, Dialog, showDialog } from '../ui/dialog.tsx';
import { DiffView } from './diff-view.tsx';
import type { OpenFile } from './open-file.ts';
import { strings } from './strings.ts';

/** Shows both sides of a conflict, and keeps the one that the user chooses. */
export async function compareVersions(file: OpenFile, theirs: string): Promise<void> {
  const choice = await showDialog<'keepMine' | 'takeTheirs'>((close) => (
    <Dialog
      title={strings.compareTitle(nameOf(file.path))}
      shape="full"
      onCancel={() => close(null)}
      footer={
        <>
          <CancelButton focused onClick={() => close(null)} />
          <Button onClick={() => close('takeTheirs')}>{strings.takeTheirs}</Button>
          <Button onClick={() => close('keepMine')}>{strings.keepMine}</Button>
        </>
      }
    >
      <div className="difference-sides soft" dir="ltr">
        <span>{strings.onDisk}</span>
        <span>{strings.inEditor}</span>
      </div>
      <div className="difference">
        <DiffView path={file.path} original={theirs} modified={file.model.getValue()} />
      </div>
    </Dialog>
  ));
  if (choice) await file.sync[choice]();
}
