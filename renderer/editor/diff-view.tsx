import { type ReactNode, useEffect, useRef } from 'react';
import { editorOptions } from './appearance.ts';
import { languageOf } from './languages/language.ts';
import { monaco } from './monaco.ts';

interface DiffViewProps {
  /** Chooses the syntax colours. */
  path: string;
  original: string;
  modified: string;
  /** Gets each editor that is made, and null before it goes. A new function makes a new editor. */
  onEditor?: (editor: monaco.editor.IStandaloneDiffEditor | null) => void;
}

/** A read-only comparison of two texts. It fills its parent, which must have a height. */
export function DiffView(props: DiffViewProps): ReactNode {
  const { path, original, modified, onEditor } = props;
  const element = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (!element.current) return undefined;
    const editor = monaco.editor.createDiffEditor(element.current, {
      ...editorOptions(),
      readOnly: true,
      readOnlyMessage: undefined,
      renderOverviewRuler: false,
      renderGutterMenu: false,
      ignoreTrimWhitespace: false,
      occurrencesHighlight: 'off',
      useInlineViewWhenSpaceIsLimited: false,
      enableSplitViewResizing: false,
      hideUnchangedRegions: { enabled: true },
    });
    const models = {
      original: monaco.editor.createModel(original, languageOf(path)),
      modified: monaco.editor.createModel(modified, languageOf(path)),
    };
    const comparison = editor.createViewModel(models);
    editor.setModel(comparison);
    onEditor?.(editor);
    return () => {
      onEditor?.(null);
      editor.setModel(null);
      for (const part of [comparison, editor, models.original, models.modified]) part.dispose();
    };
  }, [path, original, modified, onEditor]);
  return <div ref={element} className="diff-view" dir="ltr" />;
}
