import { Info } from 'lucide-react';
import type { ReactNode } from 'react';
import { attempt } from '../core/attempt.ts';
import { useWorkspace } from '../core/lab-state.ts';
import { Button, Notice } from '../core/ui/controls.tsx';
import { Dialog, showDialog } from '../core/ui/dialog.tsx';
import { showToast } from '../core/ui/toasts.tsx';
import { messages } from './messages.ts';

function showNotes(): void {
  const notes = useWorkspace.getState().workspace?.notes ?? [];
  attempt(
    showDialog((close) => (
      <Dialog title={messages.notesTitle} onCancel={() => close(null)}>
        {notes.map((note) => (
          <Notice key={note} severity="note">
            {note}
          </Notice>
        ))}
      </Dialog>
    )),
  );
}

export function announceNotes(): void {
  const count = useWorkspace.getState().workspace?.notes.length ?? 0;
  if (count === 0) return;
  const action = { label: messages.readNotes, run: showNotes };
  showToast({ tone: 'note', message: messages.hasNotes(count), action });
}

export function NotesButton(): ReactNode {
  const count = useWorkspace((state) => state.workspace?.notes.length ?? 0);
  if (count === 0) return null;
  return (
    <Button tone="quiet" icon={Info} title={messages.notesTitle} onClick={showNotes}>
      {messages.notes(count)}
    </Button>
  );
}
