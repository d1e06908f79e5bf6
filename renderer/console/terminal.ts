/** The one terminal. It lives as long as the window, so no output is missed while it is hidden. */
import '@xterm/xterm/css/xterm.css';
import { FitAddon } from '@xterm/addon-fit';
import { Terminal } from '@xterm/xterm';
import { create } from 'zustand';
import { LabState } from '../../electron/protocol/api.ts';
import { codeFontSize, onEvent, request, showErrors, token, useTheme } from '../core/index.ts';
import { describeAccelerator, IS_MAC } from '../core/ui/index.ts';
import { canPause } from '../machine/actions.ts';
import { latestBoot, onBootChange, useMachine } from '../machine/store.ts';
import { consoleAction, inputMessages } from './keys.ts';
import { messages } from './messages.ts';

/** Sent as output, a reset takes effect after whatever the last boot still has queued. */
const FULL_RESET = '\x1bc';

Terminal.strings.promptLabel = messages.input;
Terminal.strings.tooMuchOutput = messages.tooMuchOutput;

export const terminal = new Terminal({
  convertEol: true,
  scrollback: 10_000,
  lineHeight: 1.1,
  minimumContrastRatio: 4.5,
});
const fit = new FitAddon();
const screen = document.createElement('div');

/** Whether Ctrl+P goes to xv6 now. On macOS the window's own key is Cmd+P. */
export const useTakesControlP = create<boolean>(() => false);
screen.addEventListener('focusin', () => useTakesControlP.setState(!IS_MAC));
screen.addEventListener('focusout', () => useTakesControlP.setState(false));

function applyTheme(): void {
  terminal.options.fontFamily = token('font-code');
  terminal.options.theme = {
    background: token('surface'),
    foreground: token('text'),
    cursor: token('brand'),
    cursorAccent: token('on-brand'),
    selectionBackground: token('selection'),
    scrollbarSliderBackground: token('line-strong'),
  };
}

function send(text: string): void {
  if (!canPause(useMachine.getState())) return;
  for (const data of inputMessages(text)) showErrors(request('console.input', { data }));
}

export async function copySelection(): Promise<void> {
  if (terminal.hasSelection()) await navigator.clipboard.writeText(terminal.getSelection());
}

export async function pasteClipboard(): Promise<void> {
  const text = await navigator.clipboard.readText().catch((cause: unknown) => {
    throw new Error(messages.clipboardRefused(describeAccelerator('CmdOrCtrl+V')), { cause });
  });
  terminal.paste(text);
  terminal.focus();
}

export function loadConsole({ consoleBacklog }: LabState): void {
  terminal.write(FULL_RESET);
  terminal.write(consoleBacklog);
}

/** Shows the terminal in `container`, at its size. Returns its clean-up function. */
export function attachTerminal(container: HTMLElement): () => void {
  container.append(screen);
  if (!terminal.element) {
    terminal.open(screen);
    terminal.textarea?.setAttribute('data-autofocus', '');
  }
  let pendingFrame = 0;
  let isVisible = false;
  let mustScroll = true;
  const resize = (): void => {
    if (!isVisible || container.clientHeight === 0) return;
    const { active } = terminal.buffer;
    mustScroll ||= active.viewportY === active.baseY;
    terminal.options.fontSize = codeFontSize();
    fit.fit();
    if (mustScroll)
      pendingFrame = requestAnimationFrame(() => {
        mustScroll = false;
        // `scrollToBottom` moves by a distance, from a scroll bar that may be out of date.
        terminal.scrollLines(active.length);
      });
  };
  const scheduleResize = (): void => {
    cancelAnimationFrame(pendingFrame);
    pendingFrame = requestAnimationFrame(resize);
  };
  // xterm.js learns in this same way that it is visible. Resized before that, it loses its scroll range.
  const visibility = new IntersectionObserver((entries) => {
    isVisible = entries.at(-1)?.isIntersecting ?? false;
    mustScroll ||= !isVisible;
    scheduleResize();
  });
  visibility.observe(screen.querySelector('.xterm-screen') ?? screen);
  const size = new ResizeObserver(scheduleResize);
  size.observe(container);
  return () => {
    visibility.disconnect();
    size.disconnect();
    cancelAnimationFrame(pendingFrame);
    screen.remove();
    useTakesControlP.setState(false);
  };
}

export function startConsole(): void {
  applyTheme();
  useTheme.subscribe(applyTheme);
  terminal.loadAddon(fit);
  terminal.onData(send);
  terminal.attachCustomKeyEventHandler((event) => {
    const action = consoleAction(event, terminal.hasSelection(), IS_MAC);
    if (action === 'copy' && event.type === 'keydown') {
      event.preventDefault();
      showErrors(copySelection());
    }
    return action === 'guest';
  });

  onBootChange(() => terminal.write(FULL_RESET));
  onEvent('console.output', ({ data }) => {
    const isSameBoot = latestBoot.watch();
    terminal.write(data, () => {
      if (isSameBoot()) showErrors(request('console.shown', { byteCount: data.length }));
    });
  });
}
