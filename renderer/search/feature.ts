import { registerCommands } from '../core/commands.ts';
import { focusPanel } from '../core/layout.ts';
import { registerLifecycle } from '../core/lifecycle.ts';
import { registerPanel } from '../core/panels.ts';
import { messages } from './messages.ts';
import { SearchPanel } from './search-panel.tsx';
import { clearSearch, startSearch } from './store.ts';
import './search.css';

registerLifecycle({ start: startSearch, reset: clearSearch });
registerPanel({
  id: 'search',
  dock: 'side',
  order: 20,
  title: messages.title,
  Content: SearchPanel,
});
registerCommands({ searchFiles: { run: () => focusPanel('search') } });
