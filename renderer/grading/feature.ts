import { always, overlays, registerCommands, registerLifecycle } from '../core/index.ts';
import { GradingScreen } from './grading-screen.tsx';
import { followGrading, openGrading } from './store.ts';
import './grading.css';

registerLifecycle({ start: followGrading });
registerCommands({ grade: { run: openGrading, when: always } });
overlays.add(10, GradingScreen);
