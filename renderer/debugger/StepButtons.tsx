import { ArrowDownToDot, ArrowUpFromDot, RedoDot, Rewind, SkipBack, UndoDot } from 'lucide-react';
import type { JSX } from 'react';
import { ActionButton } from '../ui/Button';

/** They stand beside the tabs, since every one of the upper panels follows the steps. */
export function StepButtons(): JSX.Element {
  return (
    <>
      <ActionButton action="restartProgram" icon={SkipBack} />
      <ActionButton action="runBack" icon={Rewind} />
      <ActionButton action="stepBack" icon={UndoDot} />
      <span className="divider" />
      <ActionButton action="stepOver" icon={RedoDot} />
      <ActionButton action="stepInto" icon={ArrowDownToDot} />
      <ActionButton action="stepOut" icon={ArrowUpFromDot} />
    </>
  );
}
