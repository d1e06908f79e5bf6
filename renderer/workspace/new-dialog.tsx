import { type ReactNode, useId, useState } from 'react';
import type { Params } from '../../electron/protocol/api.ts';
import { baseName, joinHostPath, pickPath, useWorkspace } from '../core/index.ts';
import { Dialog, Field, showDialog, useAsyncAction, useCloseDialog } from '../core/ui/index.ts';
import { AssignmentSelect, useCourse } from './assignment-select.tsx';
import { messages } from './messages.ts';

type Create = (params: Params<'workspace.create'>) => Promise<void>;

function NewDialog({ create, wanted }: { create: Create; wanted?: string }): ReactNode {
  const close = useCloseDialog();
  const { suggestedFolder } = useWorkspace.getState();
  const [typedPath, setPath] = useState<string>();
  const [course, setCourse] = useState('');
  const [chosen, setChosen] = useState(wanted);
  const outline = useCourse(course);
  const assignment = outline ? outline.phases.find(({ id }) => id === chosen)?.id : chosen;
  const shown = assignment ?? outline?.usual;
  // The usual name is wrong for a tree that is to go through several phases.
  const isUsual = chosen === undefined || chosen === outline?.usual;
  const path = typedPath ?? suggestedFolder.replace(/-cow(?=(-\d+)?$)/, isUsual ? '$&' : '-course');
  const selectId = useId();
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
      onSubmit={() =>
        perform(() =>
          create({ path: path.trim(), course: course.trim() || undefined, assignment }).then(close),
        )
      }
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
      {outline && outline.phases.length > 1 && (
        <div className="labelled">
          <label htmlFor={selectId}>{messages.assignment}</label>
          <AssignmentSelect
            id={selectId}
            course={outline}
            value={shown}
            onChange={(event) => setChosen(event.target.value)}
          />
        </div>
      )}
      {failure}
    </Dialog>
  );
}

/** Asks where to create the starter, until `create` succeeds. */
export function askForNewFolder(wanted: string | undefined, create: Create): Promise<null> {
  return showDialog(() => <NewDialog create={create} wanted={wanted} />);
}
