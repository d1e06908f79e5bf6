import { registerCommands, registerLifecycle } from '../core/index.ts';
import { editorExtensions } from '../editor/extensions.ts';
import { showPicker } from '../editor/picker.tsx';
import { addSymbolPickers } from './go-to-symbol.tsx';
import { startLiveProblems } from './live-problems.ts';
import { startMarkers } from './markers.ts';
import { attachNavigation, clearBackStack } from './navigation.ts';
import { startRefactoring } from './refactoring.ts';
import { startTypingHelp } from './typing-help.ts';

registerLifecycle({ reset: clearBackStack });
for (const start of [startMarkers, startLiveProblems, startTypingHelp, startRefactoring])
  registerLifecycle({ start });
registerCommands({
  goToSymbol: { run: () => showPicker('@') },
  goToTreeSymbol: { run: () => showPicker('#') },
});
addSymbolPickers();
editorExtensions.add(attachNavigation);
