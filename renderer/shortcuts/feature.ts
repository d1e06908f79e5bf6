import { always, registerCommands } from '../core/index.ts';
import { showShortcuts } from './shortcuts-dialog.tsx';
import './shortcuts.css';

registerCommands({ shortcuts: { run: showShortcuts, when: always } });
