import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import { create } from 'zustand';
import { Button, IconButton, SeverityIcon } from './controls.tsx';
import { messages } from './messages.ts';
import { directionOf } from './prose.tsx';

interface Toast {
  /** An error stays until it is dismissed. */
  tone: 'error' | 'note';
  message: string;
  action?: { label: string; run: () => void };
}

const NOTE_MS = 12_000;
const MAX_TOASTS = 4;

const useToasts = create<{ toasts: Toast[] }>(() => ({ toasts: [] }));

function dismiss(toast: Toast): void {
  useToasts.setState(({ toasts }) => ({ toasts: toasts.filter((each) => each !== toast) }));
}

/** Returns the function that dismisses the toast. */
export function showToast(toast: Toast): () => void {
  const others = useToasts.getState().toasts.filter((each) => each.message !== toast.message);
  useToasts.setState({ toasts: [...others, toast].slice(-MAX_TOASTS) });
  if (toast.tone === 'note') setTimeout(() => dismiss(toast), NOTE_MS);
  return () => dismiss(toast);
}

export function clearToasts(): void {
  useToasts.setState({ toasts: [] });
}

export function ToastHost(): ReactNode {
  const toasts = useToasts((state) => state.toasts);
  return (
    <section className="toasts" aria-label={messages.notifications} aria-live="polite">
      {toasts.map((toast) => (
        <div key={toast.message} className="toast" role={toast.tone === 'error' ? 'alert' : 'note'}>
          <SeverityIcon severity={toast.tone} />
          <p dir={directionOf(toast.message)}>{toast.message}</p>
          {toast.action && (
            <Button
              onClick={() => {
                dismiss(toast);
                toast.action?.run();
              }}
            >
              {toast.action.label}
            </Button>
          )}
          <IconButton icon={X} label={messages.dismiss} onClick={() => dismiss(toast)} />
        </div>
      ))}
    </section>
  );
}
