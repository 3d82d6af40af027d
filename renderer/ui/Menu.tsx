import * as Dropdown from '@radix-ui/react-dropdown-menu';
import { Check, ChevronDown, ChevronRight } from 'lucide-react';
import { useRef, type JSX, type ReactNode } from 'react';
import { focusDesk } from '../app/desk-focus';
import { Button, type ButtonProps } from './Button';

export const MenuSeparator = Dropdown.Separator;

export function Menu({
  label,
  children,
  ...button
}: Omit<ButtonProps, 'children'> & { label?: ReactNode; children: ReactNode }): JSX.Element {
  const byPointer = useRef(false);
  // After a click, the arrow keys should play again and not open the menu.
  const returnFocus = (event: Event): void => {
    if (!byPointer.current) return;
    event.preventDefault();
    if (document.activeElement === document.body) focusDesk();
  };
  return (
    <Dropdown.Root modal={false}>
      <Dropdown.Trigger
        asChild
        onPointerDown={() => (byPointer.current = true)}
        onKeyDown={() => (byPointer.current = false)}
      >
        <Button {...button}>
          {label && (
            <>
              {label}
              <ChevronDown size={13} aria-hidden />
            </>
          )}
        </Button>
      </Dropdown.Trigger>
      <Dropdown.Portal>
        <Dropdown.Content
          className="menu"
          align="start"
          sideOffset={4}
          collisionPadding={8}
          onCloseAutoFocus={returnFocus}
        >
          {children}
        </Dropdown.Content>
      </Dropdown.Portal>
    </Dropdown.Root>
  );
}

export function Submenu({ label, children }: { label: string; children: ReactNode }): JSX.Element {
  return (
    <Dropdown.Sub>
      <Dropdown.SubTrigger className="menu-item">
        {label}
        <ChevronRight size={13} aria-hidden />
      </Dropdown.SubTrigger>
      <Dropdown.Portal>
        <Dropdown.SubContent className="menu" collisionPadding={8}>
          {children}
        </Dropdown.SubContent>
      </Dropdown.Portal>
    </Dropdown.Sub>
  );
}

export function MenuItem(props: Dropdown.DropdownMenuItemProps): JSX.Element {
  return <Dropdown.Item className="menu-item" {...props} />;
}

function Ticked({ title, detail }: { title: string; detail?: string }): JSX.Element {
  return (
    <>
      <Dropdown.ItemIndicator className="menu-tick">
        <Check size={14} aria-hidden />
      </Dropdown.ItemIndicator>
      <span>
        {title}
        {detail && <small>{detail}</small>}
      </span>
    </>
  );
}

export function MenuToggle({
  title,
  on,
  onChange,
}: {
  title: string;
  on: boolean;
  onChange: (on: boolean) => void;
}): JSX.Element {
  return (
    <Dropdown.CheckboxItem className="menu-item" checked={on} onCheckedChange={onChange}>
      <Ticked title={title} />
    </Dropdown.CheckboxItem>
  );
}

interface MenuChoiceProps<T extends string> {
  heading: string;
  value: T;
  choices: Record<T, [title: string, detail?: string]>;
  onChange: (value: T) => void;
}

export function MenuChoice<T extends string>({
  heading,
  value,
  choices,
  onChange,
}: MenuChoiceProps<T>): JSX.Element {
  return (
    <Dropdown.RadioGroup
      aria-label={heading}
      value={value}
      onValueChange={(chosen) => onChange(chosen as T)}
    >
      <Dropdown.Label className="heading">{heading}</Dropdown.Label>
      {Object.entries<[string, string?]>(choices).map(([choice, [title, detail]]) => (
        <Dropdown.RadioItem key={choice} className="menu-item" value={choice}>
          <Ticked title={title} detail={detail} />
        </Dropdown.RadioItem>
      ))}
    </Dropdown.RadioGroup>
  );
}
