import {
  FileArchive,
  Film,
  FolderOpen,
  GitFork,
  GraduationCap,
  Keyboard,
  Stethoscope,
  X,
} from 'lucide-react';
import type { ReactNode } from 'react';
import type { RecentWorkspace } from '../../electron/protocol/workspace.ts';
import { runCommand, showErrors, useInExam, useWorkspace } from '../core/index.ts';
import { Button, IconButton } from '../core/ui/index.ts';
import { chooseAndOpen, forgetRecent, openRecent, startAssignment } from './actions.ts';
import { ChoiceButton } from './choice-button.tsx';
import { CourseCard } from './course-card.tsx';
import { ForkDiagram } from './fork-diagram.tsx';
import { messages } from './messages.ts';

const FOOTER = [
  ['grade', GraduationCap],
  ['openRecording', Film],
  ['doctor', Stethoscope],
  ['shortcuts', Keyboard],
] as const;

function Recent({ entry, disabled }: { entry: RecentWorkspace; disabled: boolean }): ReactNode {
  const { root, name, exists, openedAt } = entry;
  return (
    <li>
      <button
        className="row"
        title={root}
        disabled={disabled || !exists}
        onClick={() => showErrors(openRecent(root))}
      >
        <bdi className="clip recent-name">{name}</bdi>
        <bdi className="clip recent-path" dir="ltr">
          {root}
        </bdi>
        <span className="soft">
          {exists ? messages.openedAgo((Date.now() - openedAt) / 60_000) : messages.missing}
        </span>
      </button>
      <IconButton
        icon={X}
        label={messages.forget(name)}
        onClick={() => showErrors(forgetRecent(root))}
      />
    </li>
  );
}

export function Welcome(): ReactNode {
  const { recent, version, opening } = useWorkspace();
  if (useInExam()) return null;
  return (
    <main className="welcome" aria-busy={opening}>
      <div className="welcome-columns">
        <div className="welcome-start">
          <h1>{messages.headline}</h1>
          <p className="welcome-intro soft">{messages.intro}</p>
          <div className="choices">
            <ChoiceButton
              main
              icon={GitFork}
              title={messages.start}
              hint={messages.startHint}
              disabled={opening}
              onClick={() => showErrors(startAssignment())}
            />
            <ChoiceButton
              icon={FolderOpen}
              title={messages.openFolder}
              hint={messages.openFolderHint}
              disabled={opening}
              onClick={() => showErrors(chooseAndOpen('folder'))}
            />
            <ChoiceButton
              icon={FileArchive}
              title={messages.openZip}
              hint={messages.openZipHint}
              disabled={opening}
              onClick={() => showErrors(chooseAndOpen('zip'))}
            />
          </div>
          <h2>{messages.recent}</h2>
          <ul className="recent" aria-label={messages.recent}>
            {recent.length === 0 && <li className="soft">{messages.noRecent}</li>}
            {recent.map((entry) => (
              <Recent key={entry.root} entry={entry} disabled={opening} />
            ))}
          </ul>
        </div>
        <div className="welcome-side">
          <CourseCard />
          <ForkDiagram />
        </div>
      </div>
      <footer>
        {FOOTER.map(([command, icon]) => (
          <Button key={command} tone="quiet" icon={icon} onClick={() => runCommand(command)}>
            {messages[command]}
          </Button>
        ))}
        <span className="soft push" role="status">
          {opening ? messages.opening : messages.version(version)}
        </span>
      </footer>
    </main>
  );
}
