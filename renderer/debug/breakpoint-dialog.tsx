import { type ReactNode, useId, useState } from 'react';
import type { Breakpoint } from '../../electron/protocol/debug-data.ts';
import { toAsciiDigits } from '../../electron/protocol/digits.ts';
import { ltr } from '../../electron/protocol/language.ts';
import { type CloseDialog, Dialog, Field, showDialog } from '../core/ui/index.ts';
import { formatLocation } from '../editor/source-location.tsx';
import { useMemory } from '../memory/store.ts';
import type { BreakpointFilter as Answer } from './breakpoints.ts';
import { messages } from './messages.ts';

function FilterDialog(props: { breakpoint: Breakpoint; close: CloseDialog<Answer> }): ReactNode {
  const { breakpoint, close } = props;
  const [text, setText] = useState(String(breakpoint.process ?? ''));
  const [condition, setCondition] = useState(breakpoint.condition ?? '');
  const processes = useMemory((state) => state.processes);
  const listId = useId();
  const submit = (): void => {
    const typed = toAsciiDigits(text).trim();
    close({
      process: /^\d{1,9}$/.test(typed) ? Number(typed) : typed || null,
      condition: toAsciiDigits(condition).trim() || undefined,
    });
  };
  return (
    <Dialog
      title={messages.breakpointAt(formatLocation(breakpoint))}
      onSubmit={submit}
      submit={{ label: messages.setBreakpoint }}
    >
      <Field
        label={messages.condition}
        code
        dir="ltr"
        maxLength={500}
        placeholder={ltr('va == 0x4000 && (*pte & PTE_W)')}
        data-autofocus
        value={condition}
        onText={setCondition}
      />
      <p className="soft">{messages.conditionHint}</p>
      <Field
        label={messages.process}
        code
        list={listId}
        maxLength={64}
        value={text}
        onText={setText}
      />
      <p className="soft">{messages.processHint}</p>
      <datalist id={listId}>
        {[...new Set(processes.map(({ name }) => name))].map((name) => (
          <option key={name} value={name} />
        ))}
      </datalist>
    </Dialog>
  );
}

export function askForFilter(breakpoint: Breakpoint): Promise<Answer | null> {
  return showDialog<Answer>((close) => <FilterDialog breakpoint={breakpoint} close={close} />);
}
