import type { ReactNode } from 'react';
import { handleArrowKeys } from './arrow-keys.ts';

/** A row of radio buttons, one for each key of `names`. */
export function Segments<Choice extends string>(props: {
  label: string;
  names: Record<Choice, string>;
  selected: Choice;
  onSelect: (choice: Choice) => void;
}): ReactNode {
  const { names, selected } = props;
  return (
    <div
      className="segments"
      role="radiogroup"
      aria-label={props.label}
      onKeyDown={handleArrowKeys}
    >
      {(Object.keys(names) as Choice[]).map((choice) => (
        <button
          key={choice}
          type="button"
          role="radio"
          aria-checked={choice === selected}
          tabIndex={choice === selected ? 0 : -1}
          onClick={() => props.onSelect(choice)}
        >
          {names[choice]}
        </button>
      ))}
    </div>
  );
}
