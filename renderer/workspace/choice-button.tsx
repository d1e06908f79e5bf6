import { ArrowRight, type LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';

export function ChoiceButton(props: {
  icon: LucideIcon;
  title: string;
  hint: string;
  /** The likeliest choice, which stands out and has the focus. */
  main?: boolean;
  disabled?: boolean;
  onClick: () => void;
}): ReactNode {
  return (
    <button
      type="button"
      className={props.main ? 'choice main' : 'choice'}
      autoFocus={props.main}
      data-autofocus={props.main}
      aria-disabled={props.disabled}
      onClick={props.disabled ? undefined : props.onClick}
    >
      <props.icon />
      <span>
        <strong>{props.title}</strong> <span className="choice-hint">{props.hint}</span>
      </span>
      <ArrowRight />
    </button>
  );
}
