import { useEffect, useRef, useState, type JSX, type KeyboardEvent } from 'react';
import { tell } from '../app/store';
import './console.css';
import { useTranscript } from './transcript';

const KEPT_COMMANDS = 200;

export function ConsolePanel(): JSX.Element {
  const { text, history } = useTranscript();
  const [line, setLine] = useState('');
  const [back, setBack] = useState(0);
  const output = useRef<HTMLPreElement>(null);
  useEffect(() => {
    output.current?.scrollTo({ top: output.current.scrollHeight });
  }, [text]);

  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key === 'Enter' && !event.ctrlKey && !event.metaKey && line.trim()) {
      tell('console', line);
      useTranscript.setState({ history: [...history, line].slice(-KEPT_COMMANDS) });
      setLine('');
      setBack(0);
    } else if (event.key === 'ArrowUp' || event.key === 'ArrowDown') {
      event.preventDefault();
      const steps = Math.min(
        history.length,
        Math.max(0, back + (event.key === 'ArrowUp' ? 1 : -1)),
      );
      setBack(steps);
      setLine(history[history.length - steps] ?? '');
    }
  };

  return (
    <div className="console">
      <pre ref={output} role="log" aria-label="Console output" tabIndex={0}>
        {text}
      </pre>
      <input
        className="mono"
        aria-label="Debugger command"
        placeholder="Type a debugger command, or help"
        spellCheck={false}
        value={line}
        onChange={(event) => setLine(event.target.value)}
        onKeyDown={onKeyDown}
      />
    </div>
  );
}
