import './workspace.css';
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
import { openRecording } from '../debug/recordings.ts';
import { showDoctor } from '../doctor/doctor-dialog.tsx';
import { showGrading } from '../grading/grading-screen.tsx';
import { attempt } from '../lab/attempt.ts';
import { showShortcuts } from '../shell/shortcuts-dialog.tsx';
import { Button, IconButton } from '../ui/controls.tsx';
import { chooseAndOpen, forgetRecent, openRecent, startAssignment } from './actions.ts';
import { ChoiceButton } from './choice-button.tsx';
import { ForkStory } from './fork-story.tsx';
import { useWorkspace } from './store.ts';
import { strings } from './strings.ts';

function Recent({ entry, disabled }: { entry: RecentWorkspace; disabled: boolean }): ReactNode {
  const { root, name, exists, openedAt } = entry;
  return (
    <li>
      <button
        className="row"
        title={root}
        disabled={disabled || !exists}
        onClick={() => attempt(openRecent(root))}
      >
        <bdi className="clip recent-name">{name}</bdi>
        <bdi className="clip recent-path" dir="ltr">
          {root}
        </bdi>
        <span className="soft">
          {exists ? strings.openedAgo((Date.now() - openedAt) / 60_000) : strings.missing}
        </span>
      </button>
      <IconButton
        icon={X}
        label={strings.forget(name)}
        onClick={() => attempt(forgetRecent(root))}
      />
    </li>
  );
}

export function Welcome(): ReactNode {
  const { recent, version, opening } = useWorkspace();
  return (
    <main className="welcome" aria-busy={opening}>
      <div className="welcome-columns">
        <div className="welcome-start">
          <h1>{strings.headline}</h1>
          <p className="welcome-intro soft">{strings.intro}</p>
          <div className="choices">
            <ChoiceButton
              main
              icon={GitFork}
              title={strings.start}
              hint={strings.startHint}
              disabled={opening}
              onClick={() => attempt(startAssignment())}
            />
            <ChoiceButton
              icon={FolderOpen}
              title={strings.openFolder}
              hint={strings.openFolderHint}
              disabled={opening}
              onClick={() => attempt(chooseAndOpen('folder'))}
            />
            <ChoiceButton
              icon={FileArchive}
              title={strings.openZip}
              hint={strings.openZipHint}
              disabled={opening}
              onClick={() => attempt(chooseAndOpen('zip'))}
            />
          </div>
          <h2>{strings.recent}</h2>
          <ul className="recent" aria-label={strings.recent}>
            {recent.length === 0 && <li className="soft">{strings.noRecent}</li>}
            {recent.map((entry) => (
              <Recent key={entry.root} entry={entry} disabled={opening} />
            ))}
          </ul>
        </div>
        <ForkStory />
      </div>
      <footer>
        <Button tone="quiet" icon={GraduationCap} onClick={showGrading}>
          {strings.grade}
        </Button>
        <Button tone="quiet" icon={Film} onClick={() => attempt(openRecording())}>
          {strings.openRecording}
        </Button>
        <Button tone="quiet" icon={Stethoscope} onClick={() => attempt(showDoctor())}>
          {strings.doctor}
        </Button>
        <Button tone="quiet" icon={Keyboard} onClick={() => attempt(showShortcuts())}>
          {strings.shortcuts}
        </Button>
        <span className="soft push" role="status">
          {opening ? strings.opening : strings.version(version)}
        </span>
      </footer>
    </main>
  );
}
