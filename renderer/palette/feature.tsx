/** The command palette: every command that can run now, found by its name in either language. */
import { PERSIAN_COMMANDS } from '../../electron/protocol/commands.fa.ts';
import { type CommandName, COMMANDS } from '../../electron/protocol/commands.ts';
import { always, canRun, keysOf, language, registerCommands, runCommand } from '../core/index.ts';
import { Keys } from '../core/ui/index.ts';
import { editorCommands } from '../editor/editor-commands.ts';
import { type PickerItem, pickerModes, showPicker } from '../editor/picker.tsx';
import { messages } from './messages.ts';

/** The English labels of those used from here, the latest first. */
let recent: string[] = [];

function listCommands(): PickerItem[] {
  const own = (Object.keys(COMMANDS) as CommandName[])
    .filter((name) => name !== 'commandPalette' && canRun(name))
    .map((name) => ({
      labels: { en: COMMANDS[name].label, fa: PERSIAN_COMMANDS[name] },
      keys: name === 'run' && canRun('continue') ? undefined : keysOf(name),
      run: () => runCommand(name),
    }));
  const rank = ({ labels }: { labels: { en: string } }): number =>
    recent.includes(labels.en) ? recent.indexOf(labels.en) : recent.length;
  return [...own, ...editorCommands()]
    .sort(
      (a, b) => rank(a) - rank(b) || a.labels[language].localeCompare(b.labels[language], language),
    )
    .map(({ labels, keys, run }) => ({
      label: labels[language],
      alias: language === 'en' ? labels.fa : labels.en,
      note: (
        <>
          {language !== 'en' && <bdi>{labels.en}</bdi>}
          {keys && <Keys keys={keys} />}
        </>
      ),
      run: () => {
        recent = [...new Set([labels.en, ...recent])];
        return run();
      },
    }));
}

pickerModes.set('>', { texts: messages, isProse: true, load: listCommands });
registerCommands({ commandPalette: { run: () => showPicker('>'), when: always } });
