import { registerCommands, titleBarCentre } from '../core/index.ts';
import { handIn, HandInButton } from './hand-in.tsx';
import './hand-in.css';

registerCommands({ handIn: { run: handIn } });
titleBarCentre.add(40, HandInButton);
