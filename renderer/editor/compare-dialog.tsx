import { type ReactNode, useEffect, useRef } from 'react';
import { nameOf } from '../files/paths.ts';
import { Button } from '../ui/controls.tsx';
import { CancelButton, Dialog, showDialog } from '../ui/dialog.tsx';
import { editorOptions } from './appearance.ts';
import { languageOf } from './languages/language.ts';
import { monaco } from './monaco.ts';
import type { OpenFile } from './open-file.ts';
import { strings } from './strings.ts';

function Difference({ file, theirs }: { file: OpenFile; theirs: string }): ReactNode {
  const element = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (!element.current) return undefined;
    const editor = monaco.editor.createDiffEditor(element.current, {
      ...editorOptions(),
      readOnly: true,
      renderOverviewRuler: false,
      renderGutterMenu: false,
      ignoreTrimWhitespace: false,
      occurrencesHighlight: 'off',
      useInlineViewWhenSpaceIsLimited: false,
      enableSplitViewResizing: false,
      hideUnchangedRegions: { enabled: true },
    });
    const original = monaco.editor.createModel(theirs, languageOf(file.path));
    const modified = monaco.editor.createModel(file.model.getValue(), languageOf(file.path));
    const comparison = editor.createViewModel({ original, modified });
    editor.setModel(comparison);
    return () => {
      editor.setModel(null);
      for (const part of [comparison, editor, original, modified]) part.dispose();
    };
  }, [file, theirs]);
  return <div ref={element} className="difference" dir="ltr" />;
}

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
      <Difference file={file} theirs={theirs} />
    </Dialog>
  ));
  if (choice) await file.sync[choice]();
}
