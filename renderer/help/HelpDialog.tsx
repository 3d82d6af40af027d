import type { JSX } from 'react';
import { ACTION_IDS, ACTIONS } from '../../main/host/protocol/actions';
import { isAvailable, shortcutOf } from '../app/shortcuts';
import { catalogue, useSettings } from '../app/store';
import { Dialog } from '../ui/Dialog';
import { hex, size } from '../ui/format';
import './help.css';

function Table({ title, rows }: { title: string; rows: string[][] }): JSX.Element {
  return (
    <table className="table">
      <caption className="heading">{title}</caption>
      <tbody>
        {rows.map((cells) => (
          <tr key={cells[0]}>
            {cells.map((cell, column) => (
              <td key={column} className={column === 0 ? 'mono' : undefined}>
                {cell}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

export function HelpDialog({ onClose }: { onClose: () => void }): JSX.Element {
  const { board } = useSettings();
  const { memoryMaps, vocabulary, version } = catalogue();
  const blocks = memoryMaps[board];
  const isOnBoard = (address: string): boolean =>
    blocks.some(({ base }) => base >>> 28 === Number(address) >>> 28);
  const registers = vocabulary.filter(
    ({ kind, name, syntax }) =>
      kind === 'symbol' && /^(IO|UART|CLINT)_(?!BASE)/.test(name) && isOnBoard(syntax),
  );
  const shortcuts = ACTION_IDS.filter(isAvailable).flatMap((action) => {
    const shortcut = shortcutOf(action);
    return shortcut ? [[shortcut, ACTIONS[action].label]] : [];
  });
  return (
    <Dialog title={`rvboard ${version}`} onClose={onClose}>
      <div className="help" tabIndex={0} role="document" aria-label="Memory map and shortcuts">
        <div>
          <Table
            title={`Memory map of the ${board} board`}
            rows={blocks.map(({ base, name, summary, ...block }) => [
              `0x${hex(base)}`,
              name,
              size(block.size),
              summary,
            ])}
          />
          <p className="muted">Each block repeats through its 256 MiB window.</p>
          <Table
            title="Device registers, by their names in assembly"
            rows={registers.map(({ name, syntax, summary }) => [name, syntax, summary])}
          />
        </div>
        <Table
          title="Shortcuts"
          rows={[
            ['Arrow keys', 'BTN0 to BTN3'],
            ['Enter', 'BTN4, the knob'],
            ...shortcuts,
            ['F9', 'Breakpoint on this line'],
            ['Esc, Tab', 'Leave the editor'],
            ['Shift+Tab', 'Leave the terminal'],
          ]}
        />
      </div>
    </Dialog>
  );
}
