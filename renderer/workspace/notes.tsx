import { Info } from 'lucide-react';
import type { ReactNode } from 'react';
import { useWorkspace } from '../core/index.ts';
import { Button, showNotes, showToast } from '../core/ui/index.ts';
import { messages } from './messages.ts';

function showTreeNotes(): void {
  showNotes(messages.notesTitle, useWorkspace.getState().workspace?.notes ?? []);
}

export function announceNotes(): void {
  const count = useWorkspace.getState().workspace?.notes.length ?? 0;
  if (count === 0) return;
  const action = { label: messages.readNotes, run: showTreeNotes };
  showToast({ tone: 'note', message: messages.hasNotes(count), action });
}

export function NotesButton(): ReactNode {
  const count = useWorkspace((state) => state.workspace?.notes.length ?? 0);
  if (count === 0) return null;
  return (
    <Button tone="quiet" icon={Info} title={messages.notesTitle} onClick={showTreeNotes}>
      {messages.notes(count)}
    </Button>
  );
}
