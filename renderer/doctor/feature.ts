import { always, registerCommands } from '../core/index.ts';
import { showDoctor } from './doctor-dialog.tsx';
import './doctor.css';

registerCommands({ doctor: { run: showDoctor, when: always } });
