import { CircleX, Info, type LucideIcon, TriangleAlert } from 'lucide-react';
import type { ComponentProps, ReactNode } from 'react';
import { describeAccelerator, withKeys } from './accelerators.ts';
import { formatCount } from './format.ts';
import { directionOf, Prose } from './prose.tsx';

interface ButtonProps extends ComponentProps<'button'> {
  icon?: LucideIcon;
  tone?: 'plain' | 'primary' | 'quiet' | 'danger';
}

export function Button({ icon: Icon, tone = 'plain', children, ...rest }: ButtonProps): ReactNode {
  return (
    <button type="button" className={`button ${tone}`} {...rest}>
      {Icon && <Icon />}
      {children}
    </button>
  );
}

interface IconButtonProps extends ComponentProps<'button'> {
  icon: LucideIcon;
  label: string;
  keys?: string;
}

export function IconButton({ icon: Icon, label, keys, ...rest }: IconButtonProps): ReactNode {
  const title = keys ? withKeys(label, keys) : label;
  return (
    <button type="button" className="icon-button" aria-label={label} title={title} {...rest}>
      <Icon />
    </button>
  );
}

export function Keys({ keys }: { keys: string }): ReactNode {
  return <kbd dir="ltr">{describeAccelerator(keys)}</kbd>;
}

export function Badge(props: { tone?: Severity; children: ReactNode }): ReactNode {
  const { tone = '', children } = props;
  return (
    <span className={`badge ${tone}`}>
      {typeof children === 'number' ? formatCount(children) : children}
    </span>
  );
}

export function EmptyState(props: {
  icon?: LucideIcon;
  title: string;
  hint?: string;
  children?: ReactNode;
}): ReactNode {
  return (
    <div className="empty-state">
      {props.icon && <props.icon />}
      <strong dir={directionOf(props.title)}>{props.title}</strong>
      {props.hint && <p>{props.hint}</p>}
      {props.children}
    </div>
  );
}

export type Severity = 'error' | 'warning' | 'note';

const SEVERITY_ICONS = { error: CircleX, warning: TriangleAlert, note: Info };

export function SeverityIcon(props: { severity: Severity; label?: string }): ReactNode {
  const Icon = SEVERITY_ICONS[props.severity];
  const named = props.label ? { role: 'img', 'aria-label': props.label } : {};
  return <Icon className={`severity-${props.severity}`} {...named} />;
}

/** A strip with a message and what can be done about it. */
export function Notice(props: {
  severity: Severity;
  children: ReactNode;
  actions?: ReactNode;
}): ReactNode {
  return (
    <div className={`notice ${props.severity}`} role={props.severity === 'note' ? 'note' : 'alert'}>
      <SeverityIcon severity={props.severity} />
      <div className="notice-text">
        {typeof props.children === 'string' ? <Prose>{props.children}</Prose> : props.children}
      </div>
      {props.actions && <div className="notice-actions">{props.actions}</div>}
    </div>
  );
}

export function Notices({ severity, texts }: { severity: Severity; texts: string[] }): ReactNode {
  return texts.map((text) => <Notice key={text} severity={severity} children={text} />);
}
