import { registerCommands } from '../core/commands.ts';
import { titleBarCentre } from '../core/slots.tsx';
import { handIn, HandInButton } from './hand-in.tsx';
import './hand-in.css';

registerCommands({ handIn: { run: handIn } });
titleBarCentre.add(40, HandInButton);
