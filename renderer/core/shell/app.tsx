import { type ReactNode, useEffect } from 'react';
import { useConnection } from '../connection.ts';
import { useReplay, useWorkspace } from '../lab-state.ts';
import { messages } from '../messages.ts';
import { homeScreen, overlays } from '../slots.tsx';
import { DialogHost } from '../ui/dialog.tsx';
import { MenuHost } from '../ui/menu.tsx';
import { ToastHost } from '../ui/toasts.tsx';
import { ConnectionNotice } from './connection-notice.tsx';
import { TitleBar } from './title-bar.tsx';
import { Workbench } from './workbench.tsx';

export function App(): ReactNode {
  const phase = useConnection((state) => state.phase);
  const workspace = useWorkspace((state) => state.workspace);
  const replaying = useReplay((state) => state.replaying);
  const past = useReplay((state) => state.past);
  useEffect(() => {
    document.title = workspace ? messages.windowTitle(workspace.name) : messages.product;
  }, [workspace]);

  if (phase === 'connecting') return <p className="connecting soft">{messages.connecting}</p>;
  const screen = workspace || replaying ? <Workbench /> : <homeScreen.Items />;
  return (
    <div className={past ? 'app past' : 'app'}>
      {phase !== 'refused' && <TitleBar />}
      {phase !== 'refused' && screen}
      <overlays.Items />
      <MenuHost />
      <ToastHost />
      <DialogHost />
      <ConnectionNotice />
    </div>
  );
}
