import type { JSX } from 'react';
import type { View } from '../../main/host/protocol';
import { useApp, useBoardIsGone, useView } from '../app/store';
import { count } from '../ui/format';
import './status.css';

const STATE_TITLES: Record<View['run']['state'], string> = {
  running: 'Running',
  paused: 'Paused',
  reset: 'Held in reset',
  exit: 'Exited',
  halt: 'Halted',
  error: 'CPU error',
};

function frequency(hertz: number): string {
  if (hertz >= 1e9) return `${(hertz / 1e9).toFixed(1)} GHz`;
  if (hertz >= 1e6) return `${(hertz / 1e6).toFixed(1)} MHz`;
  return hertz >= 1e4 ? `${(hertz / 1e3).toFixed(1)} kHz` : `${Math.round(hertz)} Hz`;
}

function Speed(): JSX.Element | null {
  const speed = useView((view) => view.speed);
  if (!speed) return null;
  const mips = speed.instructionsPerSecond / 1e6;
  return (
    <>
      <span>{frequency(speed.hertz)}</span>
      <span>{mips >= 100 ? count(mips) : mips.toFixed(1)} MIPS</span>
    </>
  );
}

export function StatusBar(): JSX.Element {
  const state = useView((view) => view.run.state);
  const waits = useView((view) => view.run.waitingAt !== undefined);
  const { baud, received, sent } = useView((view) => view.line);
  const gdb = useView((view) => view.gdb);
  const program = useApp((app) => app.program);
  const serial = useApp((app) => app.serial);
  const connected = useApp((app) => app.connectionLost === undefined);
  if (useBoardIsGone())
    return (
      <footer className="status-bar">
        <span className="row" role="status">
          <span className="dot lost" />
          {connected ? 'Stopped' : 'Disconnected'}
        </span>
      </footer>
    );
  return (
    <footer className="status-bar">
      <span className="row" role="status">
        <span className={`dot ${state}`} />
        {waits ? 'Waiting for input' : STATE_TITLES[state]}
      </span>
      <span>{program?.name ?? 'No known program'}</span>
      <Speed />
      <span className="spacer" />
      {gdb && (
        <span>
          GDB {gdb.attached ? 'attached' : 'waiting'} at {gdb.address}
        </span>
      )}
      {serial && (
        <span className="shrinks" title={serial.text}>
          {serial.text}
        </span>
      )}
      <span>{baud} 8N1</span>
      <span>RX {count(received)}</span>
      <span>TX {count(sent)}</span>
    </footer>
  );
}
