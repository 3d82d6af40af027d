import { printable } from '../../toolchain/text';
import { answerAtOnce } from '../console/commands';
import type { Debugger, DebuggerListener } from '../debugger';
import { isTravel, type Goal } from '../goals/goal';
import { PC_NUMBER } from '../registers';
import type { DebugStop } from '../stops';
import { Download } from './download';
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

const Signal = { Interrupt: 2, Illegal: 4, Trap: 5, Kill: 9, Bus: 10, Segment: 11 } as const;
const WATCH_REASONS = { write: 'watch', read: 'rwatch', access: 'awatch' } as const;
const FEATURES = `PacketSize=${MAX_PACKET.toString(16)};QStartNoAckMode+;qXfer:features:read+;vContSupported+`;

/** OpenOCD's words, which IDEs send. Whichever it is, the board then waits for GDB to continue. */
const RESET = /^reset( halt| init| run)?$/;
/** Without it, lldb takes the board for the system that it runs on itself. */
const LLDB_HOST = `triple:${hexText('riscv32-unknown-unknown')};endian:little;ptrsize:4;`;

/** The board is one thread of one process. */
const FIXED_ANSWERS = new Map([
  ['qHostInfo', `${LLDB_HOST}watchpoint_exceptions_received:before;`],
  // There is no limit, but lldb 14 heeds the `before` above only if it is given one.
  ['qWatchpointSupportInfo:', 'num:1024;'],
  ['qProcessInfo', `pid:1;${LLDB_HOST}`],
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
export class GdbSession {
  private readonly inserted: Inserted;
  private readonly download = new Download(() => this.target.board.program);
  private readonly listener: DebuggerListener = {
    stopped: (stop) => this.stopped(stop),
    restarted: () => this.download.forget(),
  };
  /** What it comes to if GDB goes now. */
  farewell: Farewell = { kind: 'detached' };
  /** With `target extended-remote`, GDB outlasts the program, and can run it again. */
  private extended = false;
  /** Quitting GDB kills a program that it ran, and detaches from one that was there before. */
  private ranByGdb = false;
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
    this.download.forget();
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
      case '?': return this.awaited ? undefined : this.status();
      case 'g': return readRegisters(target);
      case 'G': return writeRegisters(target, rest);
      case 'p': return accessRegister(target, rest, false);
      case 'P': return this.writeRegister(rest);
      case 'm': return readMemory(target, rest);
      case 'M': return writeMemory(target, rest, 'hex', this.download);
      case 'X': return writeMemory(target, rest, 'binary', this.download);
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
        this.say(this.monitor(Buffer.from(rest, 'hex').toString()));
        return 'OK';
      case 'qAttached':
        return this.ranByGdb ? '0' : '1';
      case '!':
        this.extended = true;
        return 'OK';
      case 'vRun':
      case 'vAttach':
        this.ranByGdb = name === 'vRun';
        if (this.ranByGdb) this.restart();
        this.farewell = { kind: 'detached' };
        return this.status();
      case 'vCont':
        // With one thread, the first action is the one that counts.
        return this.goForward(rest.split(/[:;]/)[0]);
      case 'bs':
      case 'bc':
        return this.resume({ kind: name === 'bs' ? 'back' : 'runBack' });
      case 'D':
        this.peer.send('OK');
        this.peer.leave({ kind: 'detached' });
        return undefined;
      case 'vKill':
      case 'k':
        this.target.pause();
        // GDB kills with vKill. lldb uses k, and waits to hear how the program ended.
        this.peer.send(name === 'k' ? `X${hexByte(Signal.Kill)}` : 'OK');
        this.end({ kind: 'killed' });
        return undefined;
      default:
        return '';
    }
  }

  private status(): string {
    const { farewell } = this;
    if (farewell.kind === 'exited') return `W${hexByte(farewell.code)}`;
    return farewell.kind === 'killed' ? `X${hexByte(Signal.Kill)}` : signalled(Signal.Trap);
  }

  private end(farewell: Farewell): void {
    this.farewell = farewell;
    if (!this.extended) this.peer.leave(farewell);
  }

  private writeRegister(text: string): string {
    const reply = accessRegister(this.target, text, true);
    if (parseInt(text, 16) === PC_NUMBER) this.download.started(this.target.board.state.pc);
    return reply;
  }

  private monitor(line: string): string[] {
    const words = line.trim().toLowerCase().replace(/\s+/g, ' ');
    if (RESET.test(words)) this.restart();
    else if (words === 'halt') this.target.pause();
    else return answerAtOnce(this.target, line);
    return [this.target.describeStop()];
  }

  /** The program starts afresh, with its data as at first. One that came by the UART is only reset. */
  private restart(): void {
    const { target, download } = this;
    target.pause();
    download.settle(target.board.state.pc);
    const { program } = download;
    if (!program) return target.input({ type: 'reset' });
    target.load(program);
    target.runToEntry();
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
    this.download.settle(this.target.board.state.pc);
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
      this.end({ kind: 'exited', code: stop.code });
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
