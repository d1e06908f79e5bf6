import { Search } from 'lucide-react';
import { addPanel, focusPanel, registerCommands, registerLifecycle } from '../core/index.ts';
import { messages } from './messages.ts';
import { SearchPanel } from './search-panel.tsx';
import { clearSearch, startSearch } from './store.ts';
import './search.css';

registerLifecycle({ start: startSearch, reset: clearSearch });
addPanel('side', 20, {
  id: 'search',
  title: messages.title,
  icon: Search,
  Content: SearchPanel,
  large: true,
});
registerCommands({ searchFiles: { run: () => focusPanel('search') } });
