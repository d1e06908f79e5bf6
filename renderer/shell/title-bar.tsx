import { Languages, Menu, Moon, Search, Sun } from 'lucide-react';
import type { ReactNode } from 'react';
import { COMMANDS, type CommandName } from '../../electron/protocol/commands.ts';
import { Settings } from '../../electron/protocol/settings.ts';
import { CheckButton } from '../checks/checks-panel.tsx';
import { DebugButton, OriginLabel, PastButton } from '../debug/debug-bar.tsx';
import { useDebug } from '../debug/store.ts';
import { ExamClock, RehearsalBadge } from '../exam/exam-clock.tsx';
import { useExam } from '../exam/store.ts';
import { HandInButton } from '../hand-in/hand-in.tsx';
import { attempt } from '../lab/attempt.ts';
import { updateSettings, useSettings } from '../lab/settings.ts';
import { useTheme } from '../lab/theme.ts';
import { RunControls } from '../machine/run-controls.tsx';
import { Button, IconButton, Keys, Logo } from '../ui/controls.tsx';
import { DropdownMenu, type MenuEntry } from '../ui/menu.tsx';
import { NotesButton } from '../workspace/notes.tsx';
import { useWorkspace } from '../workspace/store.ts';
import { canRun, isOffered, keysOf, runCommand } from './commands.ts';
import { messages } from './messages.ts';

const MENU: CommandName[][] = [
  ['newWorkspace', 'openFolder', 'openZip', 'followCourse', 'closeWorkspace'],
  ['newFile', 'save', 'quickOpen', 'searchFiles'],
  ['focusHandout', 'focusChanges', 'handIn', 'grade'],
  ['openRecording', 'saveRecording'],
  ['shortcuts', 'doctor'],
];

function menuEntries(): MenuEntry[] {
  const groups = MENU.map((group) => group.filter(isOffered)).filter(({ length }) => length > 0);
  return groups
    .flatMap((group): MenuEntry[] => [
      'separator',
      ...group.map((name) => ({
        label: messages.command(name),
        keys: keysOf(name),
        disabled: !canRun(name),
        run: () => runCommand(name),
      })),
    ])
    .slice(1);
}

function themeEntries(): MenuEntry[] {
  return Settings.shape.theme.options.map((theme) => ({
    label: messages.themes[theme],
    checked: useSettings.getState().theme === theme,
    run: () => attempt(updateSettings({ theme })),
  }));
}

export function TitleBar(): ReactNode {
  const workspace = useWorkspace((state) => state.workspace);
  const { theme } = useTheme();
  // The clock needs the room of the button that goes to a file.
  const inExam = useExam((state) => state.exam !== null);
  const replaying = useDebug((state) => state.origin !== null);
  return (
    <header className="title-bar">
      <div>
        <DropdownMenu entries={menuEntries}>
          <IconButton icon={Menu} label={messages.menu} />
        </DropdownMenu>
        <Logo />
        <strong>{messages.product}</strong>
        {workspace && (
          <h1 className="clip" title={workspace.root}>
            <bdi>{workspace.name}</bdi>
          </h1>
        )}
        <RehearsalBadge />
        <NotesButton />
        <OriginLabel />
      </div>
      <div>
        {workspace && <RunControls />}
        {workspace && <CheckButton />}
        {(workspace || replaying) && <DebugButton />}
        {workspace && <HandInButton />}
      </div>
      <div>
        <PastButton />
        <ExamClock />
        {workspace && !inExam && (
          <Button tone="quiet" icon={Search} onClick={() => runCommand('quickOpen')}>
            {messages.goToFile} <Keys keys={COMMANDS.quickOpen.keys} />
          </Button>
        )}
        <IconButton
          icon={Languages}
          label={messages.command('toggleLanguage')}
          onClick={() => runCommand('toggleLanguage')}
        />
        <DropdownMenu entries={themeEntries}>
          <IconButton icon={theme === 'dark' ? Moon : Sun} label={messages.theme} />
        </DropdownMenu>
      </div>
    </header>
  );
}
