import * as Tabs from '@radix-ui/react-tabs';
import type { JSX, ReactNode } from 'react';

interface TabPanelsProps<Id extends string> {
  label: string;
  tabs: { id: Id; title: ReactNode; content: ReactNode }[];
  value: Id;
  onChange: (id: Id) => void;
  tools: ReactNode;
}

/** Only the panel in front is mounted, so the others cost nothing. */
export function TabPanels<Id extends string>({
  label,
  tabs,
  value,
  onChange,
  tools,
}: TabPanelsProps<Id>): JSX.Element {
  return (
    <Tabs.Root className="tab-panels" value={value} onValueChange={(id) => onChange(id as Id)}>
      <div className="tab-bar">
        <Tabs.List aria-label={label}>
          {tabs.map(({ id, title }) => (
            <Tabs.Trigger
              key={id}
              value={id}
              // A click leaves the keys with the board, so that one can play and watch a panel.
              onMouseDown={(event) => {
                event.preventDefault();
                onChange(id);
              }}
              onClick={() => id !== value && onChange(id)}
            >
              {title}
            </Tabs.Trigger>
          ))}
        </Tabs.List>
        {tools}
      </div>
      {tabs.map(({ id, content }) => (
        <Tabs.Content key={id} value={id} className="tab-content" tabIndex={undefined}>
          {content}
        </Tabs.Content>
      ))}
    </Tabs.Root>
  );
}
