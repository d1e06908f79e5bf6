import './ui/tokens.css';
import './ui/base.css';
import './ui/controls.css';
import './ui/row-list.css';
import './ui/detail.css';
import './ui/overlays.css';
import { createRoot } from 'react-dom/client';
import { App } from './shell/app.tsx';
import { start } from './shell/start.ts';

const root = document.getElementById('root');
if (!root) throw new Error('The page has no root element.');
void start();
createRoot(root).render(<App />);
