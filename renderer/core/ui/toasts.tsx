import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import { create } from 'zustand';
import { Button, IconButton, SeverityIcon } from './controls.tsx';
import { messages } from './messages.ts';
import { directionOf } from './prose.tsx';

interface Toast {
  tone: 'error' | 'note';
  message: string;
  action?: { label: string; run: () => void };
}

const NOTE_MS = 6000;
/** For an error, or a toast with a button. */
const IMPORTANT_MS = 15_000;
const MAX_TOASTS = 4;

export const useToasts = create<{ toasts: Toast[] }>(() => ({ toasts: [] }));

const timers = new Map<Toast, ReturnType<typeof setTimeout>>();

/** A toast waits while it is being read or used, and while nobody can see it. */
function isHeld(): boolean {
  return document.hidden || document.querySelector('.toast:is(:hover, :focus-within)') !== null;
}

function dismissLater(toast: Toast): void {
  const lifetime = toast.tone === 'error' || toast.action ? IMPORTANT_MS : NOTE_MS;
  clearTimeout(timers.get(toast));
  timers.set(
    toast,
    setTimeout(() => (isHeld() ? dismissLater(toast) : dismiss(toast)), lifetime),
  );
}

function dismiss(toast: Toast): void {
  clearTimeout(timers.get(toast));
  timers.delete(toast);
  useToasts.setState(({ toasts }) => ({ toasts: toasts.filter((each) => each !== toast) }));
}

/** Returns the function that dismisses the toast. */
export function showToast(toast: Toast): () => void {
  const others = useToasts.getState().toasts.filter((each) => each.message !== toast.message);
  useToasts.setState({ toasts: [...others, toast].slice(-MAX_TOASTS) });
  dismissLater(toast);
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
