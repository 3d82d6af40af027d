import { Menu as MenuIcon } from 'lucide-react';
import { Fragment, type JSX } from 'react';
import { ACTIONS, MENUS, type ActionId } from '../../main/host/protocol/actions';
import { openProgram, perform, withPickedFile } from '../app/actions';
import { ask } from '../app/connection';
import { isAvailable, shortcutOf } from '../app/shortcuts';
import { attempt, catalogue, prefer, useBoard, useSettings } from '../app/store';
import { fileName } from '../ui/format';
import { Menu, MenuChoice, MenuItem, MenuSeparator, MenuToggle, Submenu } from '../ui/Menu';

export function ExamplesMenu(): JSX.Element {
  const { board } = useSettings();
  const { examples } = catalogue();
  const topics = new Set(examples.flatMap(({ topic }) => topic || []));
  const itemsOf = (wanted: string): JSX.Element[] =>
    examples
      .filter(({ topic }) => topic === wanted)
      .map(({ name, title, summary, boards }) => (
        <MenuItem key={name} onSelect={() => attempt(openProgram({ example: name }))}>
          <span>
            {title}
            <small>
              {summary}
              {!boards.includes(board) && ` On the ${boards[0]} board.`}
            </small>
          </span>
        </MenuItem>
      ));
  return (
    <Menu label="Examples">
      <div className="two-columns">{itemsOf('')}</div>
      <MenuSeparator />
      {[...topics].map((topic) => (
        <Submenu key={topic} label={topic}>
          {itemsOf(topic)}
        </Submenu>
      ))}
    </Menu>
  );
}

function BoardChoices({ heading, isKit }: { heading: string; isKit: boolean }): JSX.Element {
  const boards = catalogue().boards.filter((board) => board.isKit === isKit);
  return (
    <MenuChoice
      heading={heading}
      value={useBoard().name}
      choices={Object.fromEntries(boards.map(({ name, summary }) => [name, [name, summary]]))}
      onChange={(board) => prefer({ board })}
    />
  );
}

export function BoardMenu(): JSX.Element {
  const { engine, extensions } = useSettings();
  const others = extensions.filter((name) => name !== 'abs');
  const openBoardFile = (): void =>
    attempt(withPickedFile('board', (file) => ask('openBoardFile', file)));
  return (
    <Menu label={`Board: ${useBoard().name}`}>
      <BoardChoices heading="Spartan-3A Starter Kit" isKit />
      <Submenu label="Other Boards">
        <BoardChoices heading="Other boards" isKit={false} />
        <MenuSeparator />
        <MenuItem onSelect={openBoardFile}>Open a Board File…</MenuItem>
      </Submenu>
      <MenuSeparator />
      <MenuChoice
        heading="Engine"
        value={engine}
        choices={{
          jit: ['Translator', 'Fast'],
          interpreter: ['Interpreter', 'The reference; the results are the same'],
        }}
        onChange={(chosen) => prefer({ engine: chosen })}
      />
      <MenuSeparator />
      <MenuToggle
        title="Custom instruction abs"
        on={extensions.includes('abs')}
        onChange={(on) => prefer({ extensions: on ? [...others, 'abs'] : others })}
      />
    </Menu>
  );
}

function ActionItems({ groups }: { groups: readonly (readonly ActionId[])[] }): JSX.Element[] {
  return groups.map((group, index) => (
    <Fragment key={group[0]}>
      {index > 0 && <MenuSeparator />}
      {group.map((action) => (
        <MenuItem key={action} onSelect={() => perform(action)}>
          {ACTIONS[action].label}
          <span className="muted">{shortcutOf(action)}</span>
        </MenuItem>
      ))}
    </Fragment>
  ));
}

/** The native menu's twin, which a browser needs. */
export function AppMenu(): JSX.Element {
  const { recentFiles } = useSettings();
  const { File, Help, ...others } = MENUS;
  return (
    <Menu icon={MenuIcon} title="Menu">
      <ActionItems groups={File} />
      <MenuSeparator />
      <Submenu label="Open Recent">
        {recentFiles.length === 0 && <MenuItem disabled>No files yet</MenuItem>}
        {recentFiles.map((path) => (
          <MenuItem key={path} onSelect={() => attempt(openProgram({ path }))}>
            <span>
              {fileName(path)}
              <small>{path}</small>
            </span>
          </MenuItem>
        ))}
      </Submenu>
      {Object.entries(others).map(([label, groups]) => (
        <Submenu key={label} label={label}>
          <ActionItems groups={groups.filter(([first]) => isAvailable(first))} />
        </Submenu>
      ))}
      <MenuSeparator />
      <ActionItems groups={Help} />
    </Menu>
  );
}
