import { X } from 'lucide-react';
import {
  createContext,
  type ReactNode,
  use,
  useId,
  useLayoutEffect,
  useRef,
  useState,
} from 'react';
import { flushSync } from 'react-dom';
import { create } from 'zustand';
import { messageOf } from '../../../electron/protocol/errors.ts';
import { Button, IconButton, Notice, Notices } from './controls.tsx';
import { messages } from './messages.ts';

interface OpenDialog {
  id: number;
  content: ReactNode;
  cancel: () => void;
}

const useDialogs = create<{ open: OpenDialog[] }>(() => ({ open: [] }));
const CancelContext = createContext<(() => void) | undefined>(undefined);
let nextId = 0;

/** Closes a dialog with its answer, or with null when it was cancelled. */
export type CloseDialog<Answer> = (answer: Answer | null) => void;

/** Settles once the dialog is gone and the focus is back where it was. */
export function showDialog<Answer = never>(
  render: (close: CloseDialog<Answer>) => ReactNode,
): Promise<Answer | null> {
  return new Promise((resolve) => {
    const id = nextId++;
    const close: CloseDialog<Answer> = (answer) => {
      flushSync(() =>
        useDialogs.setState(({ open }) => ({ open: open.filter((each) => each.id !== id) })),
      );
      resolve(answer);
    };
    const dialog = { id, content: render(close), cancel: () => close(null) };
    useDialogs.setState(({ open }) => ({ open: [...open, dialog] }));
  });
}

export function dismissDialogs(): void {
  for (const { cancel } of useDialogs.getState().open.toReversed()) cancel();
}

export function DialogHost(): ReactNode {
  const open = useDialogs((state) => state.open);
  return open.map(({ id, content, cancel }) => (
    <CancelContext key={id} value={cancel}>
      {content}
    </CancelContext>
  ));
}

/** Inside `showDialog`, the function that closes the dialog with no answer. */
export function useCloseDialog(): (() => void) | undefined {
  return use(CancelContext);
}

interface DialogProps {
  title: string;
  /** By default it closes the dialog. Outside `showDialog` there is no default, and no way to cancel. */
  onCancel?: () => void;
  onSubmit?: () => void;
  /** Ends the footer with Cancel and a submit button. */
  submit?: { label: string; disabled?: boolean; busy?: boolean };
  shape?: 'normal' | 'wide' | 'full' | 'palette';
  footer?: ReactNode;
  children: ReactNode;
}

/** A modal dialog. The element marked `data-autofocus` gets the focus. */
export function Dialog(props: DialogProps): ReactNode {
  const close = useCloseDialog();
  const { title, onCancel = close, onSubmit, submit, shape = 'normal', footer, children } = props;
  const element = useRef<HTMLDialogElement>(null);
  const titleId = useId();
  useLayoutEffect(() => {
    const dialog = element.current;
    const opener = document.activeElement;
    dialog?.showModal();
    dialog?.querySelector<HTMLElement>('[data-autofocus]')?.focus();
    return () => {
      dialog?.close();
      if (opener instanceof HTMLElement) opener.focus();
    };
  }, []);

  return (
    <dialog
      ref={element}
      className={`dialog ${shape}`}
      aria-labelledby={titleId}
      closedby={!onCancel ? 'none' : shape === 'palette' ? 'any' : 'closerequest'}
      onCancel={(event) => {
        event.preventDefault();
        onCancel?.();
      }}
    >
      <form
        onSubmit={(event) => {
          event.preventDefault();
          onSubmit?.();
        }}
      >
        <header hidden={shape === 'palette'}>
          <h2 id={titleId}>{title}</h2>
          {onCancel && <IconButton icon={X} label={messages.close} onClick={onCancel} />}
        </header>
        <div className="dialog-body">{children}</div>
        {(footer || submit) && (
          <footer>
            {footer}
            {submit && <Button onClick={onCancel}>{messages.cancel}</Button>}
            {submit && (
              <Button
                tone="primary"
                type="submit"
                disabled={submit.disabled}
                aria-disabled={submit.busy}
              >
                {submit.label}
              </Button>
            )}
          </footer>
        )}
      </form>
    </dialog>
  );
}

export function CancelButton({ focused }: { focused?: boolean }): ReactNode {
  return (
    <Button onClick={useCloseDialog()} data-autofocus={focused}>
      {messages.cancel}
    </Button>
  );
}

/** Asks before something risky. Cancel has the focus. */
export async function confirm(question: {
  title: string;
  message: string;
  action: string;
}): Promise<boolean> {
  const answer = await showDialog<true>((close) => (
    <Dialog
      title={question.title}
      footer={
        <>
          <CancelButton focused />
          <Button tone="danger" onClick={() => close(true)}>
            {question.action}
          </Button>
        </>
      }
    >
      <p>{question.message}</p>
    </Dialog>
  ));
  return answer === true;
}

export function showNotes(title: string, notes: string[]): void {
  void showDialog(() => (
    <Dialog title={title}>
      <Notices severity="note" texts={notes} />
    </Dialog>
  ));
}

/** Runs a form's async actions one at a time, and gives the last error as a notice to show. */
export function useAsyncAction(): {
  busy: boolean;
  failure: ReactNode;
  perform: (work: () => Promise<unknown>) => void;
} {
  const [busy, setBusy] = useState(false);
  const [message, setMessage] = useState<string | null>(null);
  const perform = (work: () => Promise<unknown>): void => {
    if (busy) return;
    setBusy(true);
    setMessage(null);
    work()
      .catch((error: unknown) => setMessage(messageOf(error)))
      .finally(() => setBusy(false));
  };
  return { busy, perform, failure: message && <Notice severity="error">{message}</Notice> };
}
