import type { LucideIcon } from 'lucide-react';
import type { ComponentProps, ElementType, ReactNode } from 'react';
import type { CommandName } from '../../electron/protocol/commands.ts';
import { keysOf, labelOf, runCommand } from './commands.ts';
import { withKeys } from './ui/accelerators.ts';
import { Button, IconButton, Keys } from './ui/controls.tsx';

type Props<Base extends ElementType> = Partial<ComponentProps<Base>> & { command: CommandName };

/** An icon button with a command's label and shortcut. */
export function CommandIcon(props: Props<typeof IconButton> & { icon: LucideIcon }): ReactNode {
  const { command, ...rest } = props;
  return (
    <IconButton
      label={labelOf(command)}
      keys={keysOf(command)}
      onClick={() => runCommand(command)}
      {...rest}
    />
  );
}

/** A button that shows its command's shortcut: in the tooltip after `hint`, or else beside the text. */
export function CommandButton(props: Props<typeof Button> & { hint?: string }): ReactNode {
  const { command, hint, children, ...rest } = props;
  const keys = keysOf(command);
  const title = hint && keys ? withKeys(hint, keys) : hint;
  return (
    <Button title={title} onClick={() => runCommand(command)} {...rest}>
      {children}
      {keys && !hint && <Keys keys={keys} />}
    </Button>
  );
}
