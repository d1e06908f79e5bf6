/** Values under the pointer, while the machine is stopped in the debugger. */
import type { Variable } from '../../electron/protocol/debug-data.ts';
import { request, useLayout } from '../core/index.ts';
import { literally } from '../editor/markdown.ts';
import { monaco } from '../editor/monaco.ts';
import { useEditor } from '../editor/store.ts';
import { expressionAt } from './hover-text.ts';
import { messages } from './messages.ts';
import { useDebug } from './store.ts';

const MEMBERS_SHOWN = 12;

function formatVariable({ name, value, note }: Variable): string {
  return `${name} = ${value}${note ? `  // ${note}` : ''}`;
}

async function describe(path: string, expression: string): Promise<string | null> {
  const { scope } = useDebug.getState();
  const stack = await request('debug.stack', { hart: scope.hart });
  // In another file the same name is most likely another variable.
  if (stack[scope.frame]?.file !== path) return null;
  const variable = await request('debug.evaluate', { scope, expression });
  const members = variable.childCount
    ? await request('debug.children', { scope, expression, start: 0 })
    : [];
  return [
    `${variable.type}${variable.type.endsWith('*') ? '' : ' '}${formatVariable(variable)}`,
    ...members.slice(0, MEMBERS_SHOWN).map((member) => `  ${formatVariable(member)}`),
    ...(variable.childCount > MEMBERS_SHOWN ? ['  …'] : []),
    ...(stack[scope.frame]?.optimised ? [`// ${messages.optimised}`] : []),
  ].join('\n');
}

export function startHover(): void {
  monaco.languages.registerHoverProvider('c', {
    async provideHover(model, position) {
      const { active } = useEditor.getState();
      const stopped = useLayout.getState().debugging && useDebug.getState().status?.stop;
      const word = model.getWordAtPosition(position);
      if (!stopped || model !== active?.model || !word || /^\d/.test(word.word)) return null;
      const { lineNumber: line } = position;
      const { startColumn: start, endColumn: end } = word;
      const expression = expressionAt(model.getLineContent(line), start - 1, end - 1);
      // Most words name no value, and that is not worth a message.
      const text = await describe(active.path, expression).catch(() => null);
      if (text === null) return null;
      const range = new monaco.Range(line, end - expression.length, line, end);
      return { range, contents: [{ value: literally(text) }] };
    },
  });
}
