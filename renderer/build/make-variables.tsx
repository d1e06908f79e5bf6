/** The variables for make that the user has typed for this tree. The host reads what is stored. */
import { type ReactNode, useId } from 'react';
import { create } from 'zustand';
import type { LabState } from '../../electron/protocol/api.ts';
import { MAKE_VIEW, parseMakeVariables } from '../../electron/protocol/build.ts';
import { z } from '../../electron/protocol/schema.ts';
import { storedView } from '../core/index.ts';
import { messages } from './messages.ts';

const MAX_LENGTH = 2000;

const stored = storedView(
  { scope: 'workspace', key: MAKE_VIEW.key },
  MAKE_VIEW.version,
  z.string(),
);

export const useMakeVariables = create(() => ({ typed: '' }));

export async function loadMakeVariables(
  { workspace }: LabState,
  isLatest: () => boolean,
): Promise<void> {
  const typed = (workspace && (await stored.load())) ?? '';
  if (isLatest()) useMakeVariables.setState({ typed });
}

export function MakeVariablesField(): ReactNode {
  const id = useId();
  const { typed } = useMakeVariables();
  const isValid = parseMakeVariables(typed) !== undefined;
  const change = (text: string): void => {
    useMakeVariables.setState({ typed: text });
    stored.save(text);
  };
  return (
    <>
      <label htmlFor={id}>{messages.variables}</label>
      <input
        id={id}
        className="field code"
        dir="ltr"
        spellCheck={false}
        autoComplete="off"
        maxLength={MAX_LENGTH}
        placeholder="POLICY=FCFS CPUS=1"
        aria-invalid={!isValid}
        aria-describedby={`${id}-hint`}
        value={typed}
        onChange={(event) => change(event.target.value)}
      />
      <p id={`${id}-hint`} className={isValid ? 'soft' : 'invalid'}>
        {isValid ? messages.variablesHint : messages.variablesInvalid}
      </p>
    </>
  );
}
