import { type ComponentProps, type ReactNode, useId } from 'react';

interface FieldProps extends ComponentProps<'input'> {
  label: string;
  hint?: string;
  /** For a path or a number, which is written left to right in the code font. */
  code?: boolean;
  onText: (text: string) => void;
  /** Buttons that stand after the input. */
  children?: ReactNode;
}

/** A line of text under its label. */
export function Field({ label, hint, code, onText, children, ...rest }: FieldProps): ReactNode {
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
        {children}
      </div>
    </div>
  );
}
