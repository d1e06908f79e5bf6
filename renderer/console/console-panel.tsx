import { Eraser, SquareTerminal } from 'lucide-react';
import { type ReactNode, useEffect, useRef } from 'react';
import { CommandButton, showErrors } from '../core/index.ts';
import { Badge, ContextMenu, EmptyState, IconButton, type MenuEntry } from '../core/ui/index.ts';
import { messages as machine } from '../machine/messages.ts';
import { useMachine } from '../machine/store.ts';
import { messages } from './messages.ts';
import {
  attachTerminal,
  copySelection,
  pasteClipboard,
  terminal,
  useTakesControlP,
} from './terminal.ts';

const TONES = { paused: 'warning', stopped: undefined, crashed: 'error' } as const;

function menuEntries(): MenuEntry[] {
  return [
    {
      label: messages.copy,
      keys: 'CmdOrCtrl+C',
      disabled: !terminal.hasSelection(),
      run: () => showErrors(copySelection()),
    },
    { label: messages.paste, keys: 'CmdOrCtrl+V', run: () => showErrors(pasteClipboard()) },
    'separator',
    { label: messages.selectAll, run: () => terminal.selectAll() },
    { label: messages.clear, run: () => terminal.clear() },
  ];
}

export function ConsolePanel(): ReactNode {
  const container = useRef<HTMLDivElement>(null);
  const { state, boot } = useMachine();
  useEffect(() => (container.current ? attachTerminal(container.current) : undefined), []);
  return (
    <div className="console">
      <ContextMenu entries={menuEntries}>
        <div ref={container} className="console-screen" dir="ltr" />
      </ContextMenu>
      {!boot && state === 'building' && <EmptyState title={messages.buildingTitle} />}
      {!boot && state !== 'building' && (
        <EmptyState icon={SquareTerminal} title={messages.emptyTitle} hint={messages.emptyHint}>
          <CommandButton command="run">{messages.run}</CommandButton>
        </EmptyState>
      )}
    </div>
  );
}

export function ConsoleActions(): ReactNode {
  const { state, boot } = useMachine();
  const takesControlP = useTakesControlP();
  if (!boot) return null;
  return (
    <>
      {takesControlP && state === 'running' && (
        <span className="header-note control-p">{messages.controlP}</span>
      )}
      {state !== 'running' && state !== 'building' && (
        <Badge tone={TONES[state]}>{machine.states[state]}</Badge>
      )}
      <IconButton icon={Eraser} label={messages.clearConsole} onClick={() => terminal.clear()} />
    </>
  );
}
