import { Search } from 'lucide-react';
import type { ReactNode } from 'react';
import { useTakesControlP } from '../console/terminal.ts';
import { CommandButton, useHasWorkspace, useInExam } from '../core/index.ts';
import { type PickerItem, pickerModes, showPicker } from '../editor/picker.tsx';
import { openFile, useEditor } from '../editor/store.ts';
import { FileIcon } from './file-icon.tsx';
import { messages } from './messages.ts';
import { useFiles } from './store.ts';

/** The open ones first. */
function listFiles(): PickerItem[] {
  const { tabs, active } = useEditor.getState();
  const files = useFiles.getState().entries.filter((entry) => entry.kind === 'file');
  const paths = new Set([...(active ? [active] : []), ...tabs, ...files].map(({ path }) => path));
  return [...paths].map((path) => ({
    label: path,
    icon: <FileIcon path={path} />,
    run: (line) => openFile(path, line ? { line } : undefined),
  }));
}

pickerModes.set('', {
  texts: {
    title: messages.quickOpen,
    hint: messages.quickOpenHint,
    list: messages.matchingFiles,
    empty: messages.noMatch,
  },
  load: listFiles,
});

export function showQuickOpen(): Promise<void> {
  return showPicker('');
}

/** For the title bar, except in an exam, whose clock needs the space. */
export function QuickOpenButton(): ReactNode {
  const inExam = useInExam();
  // With a hint, the button does not show its key.
  const hint = useTakesControlP() ? messages.keyOutsideConsole : undefined;
  if (!useHasWorkspace() || inExam) return null;
  return (
    <CommandButton command="quickOpen" tone="quiet" icon={Search} hint={hint}>
      {messages.quickOpen}
    </CommandButton>
  );
}
