import './shell.css';
import { type ReactNode, useEffect } from 'react';
import { useConnection } from '../lab/connection.ts';
import { DialogHost } from '../ui/dialog.tsx';
import { ToastHost } from '../ui/toasts.tsx';
import { useWorkspace } from '../workspace/store.ts';
import { Welcome } from '../workspace/welcome.tsx';
import { ConnectionNotice } from './connection-notice.tsx';
import { strings } from './strings.ts';
import { TitleBar } from './title-bar.tsx';
import { Workbench } from './workbench.tsx';

export function App(): ReactNode {
  const phase = useConnection((state) => state.phase);
  const workspace = useWorkspace((state) => state.workspace);
  useEffect(() => {
    document.title = workspace ? strings.windowTitle(workspace.name) : strings.product;
  }, [workspace]);

  if (phase === 'connecting') return <p className="connecting soft">{strings.connecting}</p>;
  return (
    <div className="app">
      {phase !== 'refused' && <TitleBar />}
      {phase !== 'refused' && (workspace ? <Workbench /> : <Welcome />)}
      <ToastHost />
      <DialogHost />
      <ConnectionNotice />
    </div>
  );
}
