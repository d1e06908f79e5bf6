import { type ReactNode, useState } from 'react';
import { baseName, joinHostPath, pickPath, useWorkspace } from '../core/index.ts';
import { Dialog, Field, showDialog, useAsyncAction, useCloseDialog } from '../core/ui/index.ts';
import { messages } from './messages.ts';

type Create = (path: string, course: string | undefined) => Promise<void>;

function NewDialog({ create }: { create: Create }): ReactNode {
  const close = useCloseDialog();
  const { suggestedFolder } = useWorkspace.getState();
  const [path, setPath] = useState(suggestedFolder);
  const [course, setCourse] = useState('');
  const { busy, failure, perform } = useAsyncAction();
  const browse = async (): Promise<void> => {
    const parent = await pickPath('folder', messages.chooseParent);
    if (parent) setPath(joinHostPath(parent, baseName(path.trim() || suggestedFolder)));
  };
  const browseCourse = async (): Promise<void> =>
    setCourse((await pickPath('course', messages.chooseCourse)) ?? course);
  return (
    <Dialog
      title={messages.start}
      onSubmit={() => perform(() => create(path.trim(), course.trim() || undefined).then(close))}
      submit={{ label: messages.create, disabled: !path.trim(), busy }}
    >
      <p className="soft">{messages.newHint}</p>
      <Field
        code
        label={messages.folder}
        data-autofocus
        value={path}
        onText={setPath}
        onBrowse={() => perform(browse)}
      />
      <Field
        code
        label={messages.courseFile}
        hint={messages.courseHint}
        value={course}
        onText={setCourse}
        onBrowse={() => perform(browseCourse)}
      />
      {failure}
    </Dialog>
  );
}

/** Asks where to create the starter, until `create` succeeds. */
export function askForNewFolder(create: Create): Promise<null> {
  return showDialog(() => <NewDialog create={create} />);
}
