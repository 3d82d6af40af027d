import type { JSX } from 'react';
import { useView } from '../app/store';
import { Breakpoints } from './Breakpoints';
import './debugger.css';
import { Disassembly } from './Disassembly';
import { Registers } from './Registers';
import { Timeline } from './Timeline';

export function DebuggerPanel(): JSX.Element | null {
  const cpu = useView((view) => view.cpu);
  const inspection = useView((view) => view.inspection);
  if (!cpu || !inspection) return null;
  return (
    <>
      <Timeline {...inspection} />
      <div className="debugger">
        <div className="debugger-code">
          <Disassembly pc={cpu.pc} />
          <Breakpoints />
        </div>
        <Registers cpu={cpu} inspection={inspection} />
      </div>
    </>
  );
}
