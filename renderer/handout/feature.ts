import { addPanel, focusPanel, registerCommands } from '../core/index.ts';
import { HandoutPanel } from './handout-panel.tsx';
import { messages } from './messages.ts';
import './handout.css';
import './page.css';
import './diagram.css';

addPanel('side', 30, {
  id: 'handout',
  title: messages.title,
  Content: HandoutPanel,
  large: true,
});
registerCommands({ focusHandout: { run: () => focusPanel('handout') } });
