import type { LucideIcon } from 'lucide-react';
import type { ComponentProps, JSX } from 'react';
import { ACTIONS, type ActionId } from '../../main/host/protocol/actions';
import { perform } from '../app/actions';
import { shortcutOf } from '../app/shortcuts';

export interface ButtonProps extends ComponentProps<'button'> {
  icon?: LucideIcon;
  outlined?: boolean;
  primary?: boolean;
}

/** A click leaves the focus where it was, so that Enter goes on pressing the knob. */
export function Button({
  icon: Icon,
  outlined,
  primary,
  children,
  title,
  ...rest
}: ButtonProps): JSX.Element {
  return (
    <button
      type="button"
      className={`button${outlined ? ' outlined' : ''}${primary ? ' primary' : ''}`}
      title={title}
      aria-label={children ? undefined : title}
      onMouseDown={(event) => event.preventDefault()}
      {...rest}
    >
      {Icon && <Icon size={15} aria-hidden />}
      {children}
    </button>
  );
}

export function ActionButton({ action, ...rest }: ButtonProps & { action: ActionId }): JSX.Element {
  const { label } = ACTIONS[action];
  const shortcut = shortcutOf(action);
  return (
    <Button
      title={shortcut ? `${label} (${shortcut})` : label}
      aria-label={rest.children ? undefined : label}
      onClick={() => perform(action)}
      {...rest}
    />
  );
}
