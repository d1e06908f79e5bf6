import { homeScreen, registerLifecycle, titleBarEnd, titleBarStart } from '../core/index.ts';
import { handInFooter } from '../hand-in/hand-in-form.tsx';
import { Countdown, ExamClock, RehearsalBadge } from './exam-clock.tsx';
import { ExamScreen } from './exam-screen.tsx';
import { startExam } from './follow-exam.ts';
import './exam.css';

registerLifecycle({ start: startExam });
titleBarStart.add(10, RehearsalBadge);
titleBarEnd.add(20, ExamClock);
homeScreen.add(20, ExamScreen);
handInFooter.add(10, Countdown);
