import { FileArchive, FileCog, FolderOpen, Users } from 'lucide-react';
import { type ReactNode, useId } from 'react';
import { pickPath, showErrors } from '../core/index.ts';
import { directionOf, IconButton, inPathOrder } from '../core/ui/index.ts';
import { AssignmentSelect, useCourse } from '../workspace/assignment-select.tsx';
import { messages } from './messages.ts';
import { defaultOut, type Paths, setPath, useGrading } from './store.ts';

const ICONS = { folder: FolderOpen, zip: FileArchive, course: FileCog, roster: Users };

function PathField(props: {
  name: keyof Paths;
  picks: [kind: keyof typeof ICONS, label: string][];
  placeholder: string;
  /** Shown in place of `placeholder`. */
  defaultPath?: string;
}): ReactNode {
  const { name, picks, placeholder, defaultPath } = props;
  const id = useId();
  const value = useGrading((state) => state.paths[name]);
  const running = useGrading((state) => state.phase === 'running');
  const pick = async (kind: keyof typeof ICONS, title: string): Promise<void> => {
    const path = await pickPath(kind, title);
    if (path) setPath(name, path);
  };
  return (
    <>
      <label htmlFor={id}>{messages.fields[name]}</label>
      <div className="field-row">
        <input
          id={id}
          className={`field code hint-${defaultPath ? 'ltr' : directionOf(placeholder)}`}
          spellCheck={false}
          data-autofocus={name === 'folder' || undefined}
          disabled={running}
          placeholder={defaultPath ? inPathOrder(defaultPath) : placeholder}
          value={value}
          onChange={(event) => setPath(name, event.target.value)}
        />
        {picks.map(([kind, label]) => (
          <IconButton
            key={kind}
            icon={ICONS[kind]}
            label={label}
            disabled={running}
            onClick={() => showErrors(pick(kind, label))}
          />
        ))}
      </div>
    </>
  );
}

function AssignmentField(): ReactNode {
  const id = useId();
  const { course, assignment } = useGrading((state) => state.paths);
  const running = useGrading((state) => state.phase === 'running');
  const found = useGrading((state) => (state.job?.assignment ? null : state.assignment));
  return (
    <>
      <label htmlFor={id}>{messages.fields.assignment}</label>
      <AssignmentSelect
        id={id}
        course={useCourse(course)}
        disabled={running}
        value={assignment}
        onChange={(event) => setPath('assignment', event.target.value)}
      >
        <option value="">
          {found === null ? messages.hints.assignment : messages.foundAssignment(found)}
        </option>
      </AssignmentSelect>
    </>
  );
}

export function JobForm(): ReactNode {
  const folder = useGrading((state) => state.paths.folder);
  const { choose, hints } = messages;
  return (
    <div className="grading-form">
      <PathField
        name="folder"
        picks={[
          ['folder', choose.folder],
          ['zip', choose.download],
        ]}
        placeholder={hints.folder}
      />
      <PathField name="roster" picks={[['roster', choose.roster]]} placeholder={hints.roster} />
      <PathField name="course" picks={[['course', choose.course]]} placeholder={hints.course} />
      <AssignmentField />
      <PathField
        name="base"
        picks={[
          ['folder', choose.baseFolder],
          ['zip', choose.baseZip],
        ]}
        placeholder={hints.base}
      />
      <PathField
        name="bases"
        picks={[
          ['folder', choose.basesFolder],
          ['zip', choose.basesZip],
        ]}
        placeholder={hints.bases}
      />
      <PathField
        name="out"
        picks={[['folder', choose.out]]}
        placeholder={hints.out}
        defaultPath={defaultOut(folder)}
      />
      <PathField name="make" picks={[]} placeholder={hints.make} />
    </div>
  );
}
