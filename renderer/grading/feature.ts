import { always, registerCommands } from '../core/commands.ts';
import { registerLifecycle } from '../core/lifecycle.ts';
import { overlays } from '../core/slots.tsx';
import { GradingScreen } from './grading-screen.tsx';
import { followGrading, openGrading } from './store.ts';
import './grading.css';

registerLifecycle({ start: followGrading });
registerCommands({ grade: { run: openGrading, when: always } });
overlays.add(10, GradingScreen);
