import { Languages, Menu, Moon, Sun } from 'lucide-react';
import type { ReactNode } from 'react';
import type { CommandName } from '../../../electron/protocol/commands.ts';
import { Settings } from '../../../electron/protocol/settings.ts';
import { CommandIcon } from '../command-button.tsx';
import { canRun, isOffered, keysOf, labelOf, runCommand } from '../commands.ts';
import { useReplay, useWorkspace } from '../lab-state.ts';
import { messages } from '../messages.ts';
import { updateSettings, useSettings } from '../settings.ts';
import { showErrors } from '../show-errors.ts';
import { titleBarCentre, titleBarEnd, titleBarStart } from '../slots.tsx';
import { useTheme } from '../theme.ts';
import { IconButton } from '../ui/controls.tsx';
import { DropdownMenu, type MenuEntry } from '../ui/menu.tsx';

const MENU: CommandName[][] = [
  ['newWorkspace', 'openFolder', 'openZip', 'followCourse', 'closeWorkspace'],
  ['newFile', 'save', 'quickOpen', 'searchFiles', 'commandPalette'],
  ['focusHandout', 'choosePhase', 'focusChanges', 'handIn', 'grade'],
  ['openRecording', 'saveRecording'],
  ['shortcuts', 'doctor'],
];

function menuEntries(): MenuEntry[] {
  const groups = MENU.map((group) => group.filter(isOffered)).filter(({ length }) => length > 0);
  return groups
    .flatMap((group): MenuEntry[] => [
      'separator',
      ...group.map((name) => ({
        label: labelOf(name),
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
    run: () => showErrors(updateSettings({ theme })),
  }));
}

export function TitleBar(): ReactNode {
  const workspace = useWorkspace((state) => state.workspace);
  const { theme } = useTheme();
  const replaying = useReplay((state) => state.replaying);
  return (
    <header className="title-bar">
      <div>
        <DropdownMenu entries={menuEntries}>
          <IconButton icon={Menu} label={messages.menu} />
        </DropdownMenu>
        <img className="logo" src="icon.svg" alt="" />
        <strong>{messages.product}</strong>
        {workspace && (
          <h1 className="clip" title={workspace.root}>
            <bdi>{workspace.name}</bdi>
          </h1>
        )}
        <titleBarStart.Items />
      </div>
      <div>{(workspace || replaying) && <titleBarCentre.Items />}</div>
      <div>
        <titleBarEnd.Items />
        <CommandIcon command="toggleLanguage" icon={Languages} />
        <DropdownMenu entries={themeEntries}>
          <IconButton icon={theme === 'dark' ? Moon : Sun} label={messages.theme} />
        </DropdownMenu>
      </div>
    </header>
  );
}
