import type { ReactNode } from 'react';
import { roveWithArrows } from './roving.ts';

/** A row of radio buttons, one for each key of `names`. */
export function Segments<Choice extends string>(props: {
  label: string;
  names: Record<Choice, string>;
  chosen: Choice;
  onChoose: (choice: Choice) => void;
}): ReactNode {
  const { names, chosen } = props;
  return (
    <div className="segments" role="radiogroup" aria-label={props.label} onKeyDown={roveWithArrows}>
      {(Object.keys(names) as Choice[]).map((choice) => (
        <button
          key={choice}
          type="button"
          role="radio"
          aria-checked={choice === chosen}
          tabIndex={choice === chosen ? 0 : -1}
          onClick={() => props.onChoose(choice)}
        >
          {names[choice]}
        </button>
      ))}
    </div>
  );
}
