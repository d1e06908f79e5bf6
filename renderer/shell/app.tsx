import './shell.css';
import { type ReactNode, useEffect } from 'react';
import { isPast, useDebug } from '../debug/store.ts';
import { ExamScreen } from '../exam/exam-screen.tsx';
import { useExam } from '../exam/store.ts';
import { GradingScreen } from '../grading/grading-screen.tsx';
import { useConnection } from '../lab/connection.ts';
import { DialogHost } from '../ui/dialog.tsx';
import { ToastHost } from '../ui/toasts.tsx';
import { useWorkspace } from '../workspace/store.ts';
import { Welcome } from '../workspace/welcome.tsx';
import { ConnectionNotice } from './connection-notice.tsx';
import { messages } from './messages.ts';
import { TitleBar } from './title-bar.tsx';
import { Workbench } from './workbench.tsx';

export function App(): ReactNode {
  const phase = useConnection((state) => state.phase);
  const workspace = useWorkspace((state) => state.workspace);
  const exam = useExam((state) => state.exam);
  const past = useDebug(isPast);
  const replaying = useDebug((state) => state.origin !== null);
  useEffect(() => {
    document.title = workspace ? messages.windowTitle(workspace.name) : messages.product;
  }, [workspace]);

  if (phase === 'connecting') return <p className="connecting soft">{messages.connecting}</p>;
  const home = exam ? <ExamScreen exam={exam} /> : <Welcome />;
  const screen = workspace || replaying ? <Workbench /> : home;
  return (
    <div className={past ? 'app past' : 'app'}>
      {phase !== 'refused' && <TitleBar />}
      {phase !== 'refused' && screen}
      <GradingScreen />
      <ToastHost />
      <DialogHost />
      <ConnectionNotice />
    </div>
  );
}
