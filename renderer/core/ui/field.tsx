import { type ComponentProps, type ReactNode, useId } from 'react';
import { Button } from './controls.tsx';
import { messages } from './messages.ts';

interface FieldProps extends ComponentProps<'input'> {
  label: string;
  hint?: string;
  /** For a path or a number, which is written left to right in the code font. */
  code?: boolean;
  onText: (text: string) => void;
  /** Adds a Browse button after the input. */
  onBrowse?: () => void;
}

/** A line of text under its label. */
export function Field({ label, hint, code, onText, onBrowse, ...rest }: FieldProps): ReactNode {
  const id = useId();
  return (
    <div className="labelled">
      <label htmlFor={id}>
        {label} {hint && <span className="soft">{hint}</span>}
      </label>
      <div className="field-row">
        <input
          id={id}
          className={code ? 'field code' : 'field'}
          spellCheck={false}
          autoComplete="off"
          onChange={(event) => onText(event.target.value)}
          {...rest}
        />
        {onBrowse && <Button onClick={onBrowse}>{messages.browse}</Button>}
      </div>
    </div>
  );
}
