import { registerCommands } from '../core/commands.ts';
import { focusPanel } from '../core/layout.ts';
import { registerLifecycle } from '../core/lifecycle.ts';
import { addPanel } from '../core/panels.ts';
import { messages } from './messages.ts';
import { SearchPanel } from './search-panel.tsx';
import { clearSearch, startSearch } from './store.ts';
import './search.css';

registerLifecycle({ start: startSearch, reset: clearSearch });
addPanel('side', 20, { id: 'search', title: messages.title, Content: SearchPanel });
registerCommands({ searchFiles: { run: () => focusPanel('search') } });
