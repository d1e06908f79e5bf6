import { always, registerCommands } from '../core/commands.ts';
import { overlays } from '../core/slots.tsx';
import { GradingScreen } from './grading-screen.tsx';
import { openGrading } from './store.ts';
import './grading.css';

registerCommands({ grade: { run: openGrading, when: always } });
overlays.add(10, GradingScreen);
