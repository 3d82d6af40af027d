import { useEffect, useRef, useState } from 'react';
import type { CommandName, Input, Output } from '../../main/host/protocol';
import { ask, type Arguments } from './connection';
import { useView } from './store';

interface Answer<Name extends CommandName> {
  input: Input<Name>;
  output: Output<Name>;
}

/** Asks again whenever the input or the machine changes, with one question under way at a time. */
export function useMachineQuery<Name extends CommandName>(
  command: Name,
  input: Input<Name>,
): Answer<Name> | undefined {
  const revision = useView((view) => view.inspection?.revision);
  const runState = useView((view) => view.run.state);
  const [answer, setAnswer] = useState<Answer<Name>>();
  const queue = useRef<{ busy: boolean; next?: string }>({ busy: false });
  const question = JSON.stringify(input);

  useEffect(() => {
    const state = queue.current;
    state.next = question;
    const work = async (): Promise<void> => {
      state.busy = true;
      while (state.next !== undefined) {
        const asked = JSON.parse(state.next) as Input<Name>;
        state.next = undefined;
        // A refusal here means that the worker is gone, which has its own banner.
        const output = await ask(command, ...([asked] as Arguments<Name>)).catch(() => undefined);
        if (output !== undefined) setAnswer({ input: asked, output });
      }
      state.busy = false;
    };
    if (!state.busy) void work();
    return () => void (state.next = undefined);
  }, [command, question, revision, runState]);
  return answer;
}
