import { Eye, History, MemoryStick, X } from 'lucide-react';
import { type ReactNode, useCallback, useState } from 'react';
import { create } from 'zustand';
import type { LabState } from '../../electron/protocol/api.ts';
import type { Stop, Variable, WriteTarget } from '../../electron/protocol/debug-data.ts';
import { toAsciiDigits } from '../../electron/protocol/digits.ts';
import { z } from '../../electron/protocol/schema.ts';
import { showErrors, type StoredView, storedView, useLoaded, useRequest } from '../core/index.ts';
import { EmptyState, IconButton, Prose, RowList } from '../core/ui/index.ts';
import { goToLastWrite, stopOnWrite } from './actions.ts';
import { messages } from './messages.ts';
import { useDebug } from './store.ts';
import { type OpenPages, type VariableRow, variableRows } from './variable-rows.ts';

const MAX_EXPRESSIONS = 50;

/** Kept outside the component, so that what is open stays open from stop to stop. */
const useTree = create<{ open: OpenPages; expressions: string[] }>(() => ({
  open: new Map(),
  expressions: [],
}));

const storedExpressions = (scope: 'app' | 'workspace'): StoredView<string[]> =>
  storedView({ scope, key: 'expressions' }, 1, z.array(z.string()));
let stored: StoredView<string[]> | undefined;

/** A recording can be open without a workspace. */
export async function loadExpressions({ workspace }: LabState): Promise<void> {
  stored = storedExpressions(workspace ? 'workspace' : 'app');
  useTree.setState({ open: new Map(), expressions: (await stored.load()) ?? [] });
}

function setExpressions(change: (expressions: string[]) => string[]): void {
  const expressions = [...new Set(change(useTree.getState().expressions))].slice(
    0,
    MAX_EXPRESSIONS,
  );
  useTree.setState({ expressions });
  stored?.save(expressions);
}

function showPages(key: string, pages: (shown: number) => number): void {
  useTree.setState(({ open }) => ({ open: new Map(open).set(key, pages(open.get(key) ?? 0)) }));
}

function activate(row: VariableRow): void {
  if (!row.variable) showPages(row.parent, (shown) => shown + 1);
  else if (row.expanded !== undefined) showPages(row.key, (shown) => (shown ? 0 : 1));
}

function removeExpression(expression: string): void {
  setExpressions((expressions) => expressions.filter((each) => each !== expression));
}

/** The value wraps, and is never cut. The type shows only where the line has room for it. */
function VariableValue({ name, value, note, type }: Variable): ReactNode {
  const title = [`${type} ${name} = ${value}`.trim(), note].filter(Boolean).join('\n');
  return (
    <>
      <span className="code variable" title={title}>
        <span className="variable-name">{name}</span>
        <span className="soft">{' = '}</span>
        {value.startsWith('<') ? (
          <Prose className="soft">{value}</Prose>
        ) : (
          <span>{value}</span>
        )}{' '}
        {note && <Prose className="variable-note">{note}</Prose>}
      </span>
      <span className="code clip variable-type" title={title}>
        <span>{type}</span>
      </span>
    </>
  );
}

function VariableTools({ selected }: { selected: Variable | undefined }): ReactNode {
  const scope = useDebug((state) => state.scope);
  const target: WriteTarget = { kind: 'variable', expression: selected?.expression ?? '', scope };
  const disabled = !selected?.address;
  return (
    <div className="panel-tools variable-tools">
      <input
        className="field code"
        aria-label={messages.expression}
        placeholder={messages.expressionHint}
        maxLength={500}
        spellCheck={false}
        onKeyDown={({ key, currentTarget: input }) => {
          const text = toAsciiDigits(input.value).trim();
          if (key !== 'Enter' || !text) return;
          setExpressions((expressions) => [text, ...expressions]);
          input.value = '';
          input.closest('.fill')?.querySelector('[role=tree]')?.scrollTo(0, 0);
        }}
      />
      <IconButton
        icon={History}
        label={messages.lastWrite}
        disabled={disabled}
        onClick={() => showErrors(goToLastWrite(target))}
      />
      <IconButton
        icon={Eye}
        label={messages.stopOnWrite}
        disabled={disabled}
        onClick={() => showErrors(stopOnWrite(target))}
      />
      <IconButton
        icon={MemoryStick}
        label={messages.showBytes}
        disabled={disabled}
        onClick={() => useDebug.setState({ view: 'memory', memoryAt: selected?.address ?? '' })}
      />
    </div>
  );
}

export function VariablesView(props: { group: 'locals' | 'globals'; stop: Stop }): ReactNode {
  const { group, stop } = props;
  const scope = useDebug((state) => state.scope);
  const { open, expressions } = useTree();
  const [selectedKey, choose] = useState<string | null>(null);
  const load = useCallback(
    () => variableRows(scope, group, expressions, open),
    [scope, group, expressions, open],
  );
  const { value: rows, failure } = useLoaded(load, stop);
  const call = useRequest('debug.stack', { hart: scope.hart }, stop).value?.[scope.frame];
  return (
    <>
      {group === 'locals' && call?.optimised && (
        <p className="optimised-note" title={messages.optimisedHint}>
          {messages.optimised}
        </p>
      )}
      {failure !== null || rows?.length === 0 ? (
        <EmptyState title={failure ?? messages.noVariables} />
      ) : (
        <RowList
          role="tree"
          label={messages.views[group]}
          className="compact variables"
          dir="ltr"
          rows={rows ?? []}
          selectedKey={selectedKey}
          cursor={[selectedKey, choose]}
          onActivate={activate}
          onToggle={activate}
          onKey={({ key }, row) => {
            const erases = key === 'Delete' || key === 'Backspace';
            if (erases && row?.variable && row.typed) removeExpression(row.variable.name);
          }}
        >
          {(row) =>
            row.variable ? (
              <>
                <VariableValue {...row.variable} />
                {row.typed && (
                  <span
                    className="row-remove"
                    title={messages.removeExpression}
                    onClick={() => removeExpression(row.variable.name)}
                  >
                    <X />
                  </span>
                )}
              </>
            ) : (
              <Prose className="link">{messages.more(row.remaining)}</Prose>
            )
          }
        </RowList>
      )}
      <VariableTools selected={rows?.find(({ key }) => key === selectedKey)?.variable} />
    </>
  );
}
