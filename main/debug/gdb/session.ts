import { printable } from '../../toolchain/text';
import { answerAtOnce } from '../console/commands';
import type { Debugger, DebuggerListener } from '../debugger';
import { isTravel, type Goal } from '../goals/goal';
import type { DebugStop } from '../stops';
import { Inserted } from './inserted';
import {
  accessRegister,
  MALFORMED,
  readFeatures,
  readMemory,
  readRegisters,
  writeMemory,
  writeRegisters,
} from './inspection';
import { hexByte, hexText, MAX_PACKET } from './packets';

export type Farewell =
  { readonly kind: 'detached' | 'killed' } | { readonly kind: 'exited'; readonly code: number };

interface Peer {
  send(payload: string): void;
  /** The session is over. */
  leave(farewell: Farewell): void;
}

const Signal = { Interrupt: 2, Illegal: 4, Trap: 5, Bus: 10, Segment: 11 } as const;
const WATCH_REASONS = { write: 'watch', read: 'rwatch', access: 'awatch' } as const;
const FEATURES = `PacketSize=${MAX_PACKET.toString(16)};QStartNoAckMode+;qXfer:features:read+;vContSupported+`;

/** The board is one thread of a process that was there before GDB, so quitting detaches. */
const FIXED_ANSWERS = new Map([
  ['qAttached', '1'],
  ['qC', 'QC1'],
  ['qfThreadInfo', 'm1'],
  ['qsThreadInfo', 'l'],
  ['qSymbol::', 'OK'],
  ['vCont?', 'vCont;c;C;s;S;r'],
]);

const signalled = (signal: number, reason = ''): string =>
  `T${hexByte(signal)}${reason && `${reason};`}thread:1;`;

function signalFor(message: string): number {
  if (message.startsWith('Misaligned')) return Signal.Bus;
  return /^(Load|Store|Fetch)/.test(message) ? Signal.Segment : Signal.Illegal;
}

/** One attached GDB: what each packet means, and which stop is owed a reply. */
export class Session {
  private readonly inserted: Inserted;
  private readonly listener: DebuggerListener = { stopped: (stop) => this.stopped(stop) };
  /** The goal whose stop GDB is waiting to hear of. */
  private awaited?: Goal;
  /** The reply that is due once the board has stepped to where GDB expects a watchpoint to stop. */
  private heldReply?: string;
  /** Ctrl-C may come between two of GDB's steps. Once it is `answered`, more of it means nothing. */
  private interruption?: 'queued' | 'answered';

  constructor(
    private target: Debugger,
    private readonly peer: Peer,
  ) {
    this.inserted = new Inserted(target.breakpoints);
    target.pause();
    target.listeners.add(this.listener);
  }

  receive(packet: string): void {
    const reply = FIXED_ANSWERS.get(packet) ?? this.answer(packet);
    if (reply !== undefined) this.peer.send(reply);
  }

  interrupt(): void {
    if (this.awaited) this.target.pause();
    else this.interruption ??= 'queued';
  }

  debug(target: Debugger): void {
    this.target.listeners.delete(this.listener);
    this.target = target;
    this.inserted.moveTo(target.breakpoints);
    target.listeners.add(this.listener);
    if (!target.running) this.stopped({ kind: 'paused' });
  }

  close(): void {
    this.target.listeners.delete(this.listener);
    this.inserted.clear();
  }

  /** Undefined when the reply comes later, or never; empty for what is not supported. */
  private answer(packet: string): string | undefined {
    const { target } = this;
    const rest = packet.slice(1);
    // prettier-ignore
    switch (packet[0]) { // one packet to a line
      case '?': return this.awaited ? undefined : signalled(Signal.Trap);
      case 'g': return readRegisters(target);
      case 'G': return writeRegisters(target, rest);
      case 'p': return accessRegister(target, rest, false);
      case 'P': return accessRegister(target, rest, true);
      case 'm': return readMemory(target, rest);
      case 'M': return writeMemory(target, rest, 'hex');
      case 'X': return writeMemory(target, rest, 'binary');
      case 'z': case 'Z': return this.inserted.change(packet);
      case 'c': case 'C': case 's': case 'S': return this.goForward(packet);
      case 'H': case 'T': return 'OK';
      default: return this.answerByName(packet);
    }
  }

  private answerByName(packet: string): string | undefined {
    const [, name, rest] = /^([^:;,]*).?(.*)$/s.exec(packet) ?? [];
    switch (name) {
      case 'qSupported':
        return this.target.history ? `${FEATURES};ReverseStep+;ReverseContinue+` : FEATURES;
      case 'qXfer':
        return rest.startsWith('features:read:')
          ? readFeatures(this.target, rest.slice('features:read:'.length))
          : '';
      case 'qRcmd':
        this.say(answerAtOnce(this.target, Buffer.from(rest, 'hex').toString()));
        return 'OK';
      case 'vCont':
        // With one thread, the first action is the one that counts.
        return this.goForward(rest.split(/[:;]/)[0]);
      case 'bs':
      case 'bc':
        return this.resume({ kind: name === 'bs' ? 'back' : 'runBack' });
      case 'D':
      case 'vKill':
      case 'k':
        if (name !== 'k') this.peer.send('OK');
        this.peer.leave({ kind: name === 'D' ? 'detached' : 'killed' });
        return undefined;
      default:
        return '';
    }
  }

  /** `rSTART,END`, or `c` or `s` with an optional address. The signal of `C` and `S` is ignored. */
  private goForward(packet: string): string | undefined {
    const range = /^r([\da-fA-F]{1,8}),([\da-fA-F]{1,9})$/.exec(packet);
    if (range)
      return this.resume({
        kind: 'range',
        start: parseInt(range[1], 16),
        end: parseInt(range[2], 16),
      });
    const match = /^(?:[cs]|[CS][\da-fA-F]{2};?)([\da-fA-F]{1,8})?$/.exec(packet);
    if (!match) return MALFORMED;
    if (match[1]) this.target.input({ type: 'setPc', value: parseInt(match[1], 16) });
    return this.resume({ kind: /^c/i.test(packet) ? 'continue' : 'instruction' });
  }

  private resume(goal: Goal): string | undefined {
    if (this.interruption === 'queued') return this.interrupted();
    this.interruption = undefined;
    this.awaited = goal;
    this.target.resume(goal);
    return undefined;
  }

  private interrupted(): string {
    this.interruption = 'answered';
    return signalled(Signal.Interrupt);
  }

  private stopped(stop: DebugStop): void {
    const { awaited, heldReply } = this;
    if (!awaited) return;
    this.awaited = this.heldReply = undefined;
    if (stop.kind === 'watchpoint' && !heldReply && this.inserted.has(stop.id)) {
      const reason = `${WATCH_REASONS[stop.watchpoint.kind]}:${stop.address.toString(16)}`;
      // GDB takes a RISC-V watchpoint to stop short of the access, and steps over that itself.
      this.heldReply = signalled(Signal.Trap, reason);
      this.resume({ kind: stop.ahead ? 'instruction' : 'back' });
    } else if (stop.kind === 'exit' && !heldReply && !isTravel(awaited)) {
      this.peer.send(`W${hexByte(stop.code)}`);
      this.peer.leave({ kind: 'exited', code: stop.code });
    } else {
      this.peer.send(heldReply ?? this.replyFor(stop));
    }
  }

  private replyFor(stop: DebugStop): string {
    if (stop.kind === 'paused') return this.interrupted();
    if (stop.kind === 'historyStart') return signalled(Signal.Trap, 'replaylog:begin');
    const expected = stop.kind === 'done' || ('id' in stop && this.inserted.has(stop.id));
    if (!expected) this.say([this.target.describeStop()]);
    return signalled(stop.kind === 'error' ? signalFor(stop.message) : Signal.Trap);
  }

  private say(lines: readonly string[]): void {
    for (const line of lines) this.peer.send(`O${hexText(`${printable(line)}\n`)}`);
  }
}
