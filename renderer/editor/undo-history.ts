/**
 * Carries undo and redo over a reload, which a switch of language needs. Monaco cannot save its
 * history, so it is walked through as the page goes, and typed again when the page comes back.
 */
import { count, z } from '../../electron/protocol/schema.ts';
import type { monaco } from './monaco.ts';

type Model = monaco.editor.ITextModel;

const KEY = 'undo-history-1 ';
const MAX_STEPS = 500;
/** How many characters may be read for one file, since the page cannot wait long to go. */
const MAX_WORK = 20_000_000;

/** `length` characters from `offset` become `text`. */
const Step = z.object({ offset: count, length: count, text: z.string() });
type Step = z.infer<typeof Step>;

/** `undone` of the steps, at the end, are those that redo would make. */
const History = z.object({ oldest: z.string(), steps: z.array(Step), undone: count });

function stepBetween(before: string, after: string): Step {
  const shorter = Math.min(before.length, after.length);
  let [head, tail] = [0, 0];
  while (head < shorter && before[head] === after[head]) head++;
  while (tail < shorter - head && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  return {
    offset: head,
    length: before.length - head - tail,
    text: after.slice(head, after.length - tail),
  };
}

function replay(model: Model, { offset, length, text }: Step): void {
  const [start, end] = [model.getPositionAt(offset), model.getPositionAt(offset + length)];
  const range = {
    startLineNumber: start.lineNumber,
    startColumn: start.column,
    endLineNumber: end.lineNumber,
    endColumn: end.column,
  };
  model.pushStackElement();
  model.pushEditOperations(null, [{ range, text }], () => null);
  model.pushStackElement();
}

/** The model ends as it began. Call this only when nothing would save its states in between. */
export function stashHistory(name: string, model: Model): void {
  const limit = Math.min(MAX_STEPS, MAX_WORK / model.getValueLength());
  let undone = 0;
  for (; undone < limit / 2 && model.canRedo(); undone++) void model.redo();
  const steps: Step[] = [];
  let oldest = model.getValue();
  while (steps.length < limit && model.canUndo()) {
    const after = oldest;
    void model.undo();
    steps.unshift(stepBetween((oldest = model.getValue()), after));
  }
  for (let left = steps.length - undone; left > 0; left--) void model.redo();
  try {
    if (steps.length > 0)
      sessionStorage.setItem(KEY + name, JSON.stringify({ oldest, steps, undone }));
  } catch {
    // The browser has no room for it. The text itself is on the disk.
  }
}

/** Does nothing unless the history leads to the model's text. */
export function restoreHistory(name: string, model: Model): void {
  const { data } = History.safeParse(JSON.parse(sessionStorage.getItem(KEY + name) ?? 'null'));
  sessionStorage.removeItem(KEY + name);
  if (!data) return;
  const text = model.getValue();
  model.setValue(data.oldest);
  for (const step of data.steps) replay(model, step);
  for (let left = data.undone; left > 0; left--) void model.undo();
  if (model.getValue() !== text) model.setValue(text);
}
