import { registerCommands } from '../core/commands.ts';
import { focusPanel } from '../core/layout.ts';
import { registerPanel } from '../core/panels.ts';
import { HandoutPanel } from './handout-panel.tsx';
import { messages } from './messages.ts';
import './handout.css';
import './page.css';
import './diagram.css';

registerPanel({
  id: 'handout',
  dock: 'memory',
  order: 30,
  title: messages.title,
  Content: HandoutPanel,
  fullHeight: true,
});
registerCommands({ focusHandout: { run: () => focusPanel('handout') } });
