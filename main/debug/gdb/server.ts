import { once } from 'node:events';
import { createServer, type AddressInfo, type Socket } from 'node:net';
import { UserError } from '../../core/user-error';
import { dropHttpClient } from '../../serial/http-guard';
import type { Debugger } from '../debugger';
import { frame, PacketReader } from './packets';
import { GdbSession, type Farewell } from './session';

/** The server only pauses the board when GDB attaches. What follows a farewell is up to its owner. */
interface GdbEvents {
  attached?(): void;
  /** By the command, or because the connection was lost. */
  detached?(): void;
  killed?(): void;
  /** GDB has been told that the program exited, and has gone. */
  exited?(code: number): void;
}

const HOST = '127.0.0.1';
const CAUSES: Record<string, string> = {
  EADDRINUSE: 'it is in use; port 0 picks a free one',
  EACCES: 'permission denied',
};

/** Lets one GDB at a time debug a board, over TCP on this computer only. */
export class GdbServer {
  private readonly server = createServer({ noDelay: true }, (socket) => this.accept(socket));
  private readonly sockets = new Set<Socket>();
  private session?: GdbSession;

  private constructor(
    private target: Debugger,
    private readonly events: GdbEvents,
  ) {}

  /** Port 0 picks a free one. */
  static async listen(target: Debugger, port: number, events: GdbEvents = {}): Promise<GdbServer> {
    const gdb = new GdbServer(target, events);
    try {
      await once(gdb.server.listen(port, HOST), 'listening');
    } catch (error) {
      const { code = '', message } = error as NodeJS.ErrnoException;
      throw new UserError(`GDB cannot have port ${port}: ${CAUSES[code] ?? message}.`);
    }
    return gdb;
  }

  get port(): number {
    return (this.server.address() as AddressInfo).port;
  }

  get address(): string {
    return `${HOST}:${this.port}`;
  }

  get attached(): boolean {
    return this.session !== undefined;
  }

  /** Turns to another board. An attached GDB stays attached. */
  debug(target: Debugger): void {
    this.target = target;
    this.session?.debug(target);
  }

  /** Reports nothing more. Replies that are on their way still arrive. */
  close(): void {
    this.session?.close();
    this.session = undefined;
    this.server.close();
    for (const socket of this.sockets) socket.destroySoon();
  }

  /** A connection attaches with its first sound packet, so a stray one disturbs nothing. */
  private accept(socket: Socket): void {
    let session: GdbSession | undefined;
    let acknowledges = true;
    let lastSent = '';
    const write = (text: string): void => {
      // A client that asks without reading has to wait.
      if (socket.writable && !socket.write(text, 'latin1')) socket.pause();
    };
    const send = (payload: string): void => write((lastSent = frame(payload)));
    const leave = (farewell: Farewell): void => {
      socket.end();
      if (session && session === this.session) this.endSession(session, farewell);
    };
    const reader = new PacketReader({
      packet: (payload) => {
        if (!socket.writable) return;
        if (!session && this.session) return void socket.destroy();
        if (acknowledges) write('+');
        if (!session) {
          session = this.session = new GdbSession(this.target, { send, leave });
          this.events.attached?.();
        }
        if (payload !== 'QStartNoAckMode') return session.receive(payload);
        send('OK');
        acknowledges = false;
      },
      damaged: () => acknowledges && write('-'),
      resend: () => acknowledges && write(lastSent),
      interrupt: () => session === this.session && session?.interrupt(),
    });

    this.sockets.add(socket);
    socket.setEncoding('latin1');
    dropHttpClient(socket);
    socket.on('data', (text: string) => reader.push(text));
    socket.on('drain', () => socket.resume());
    socket.on('error', () => socket.destroy());
    const lost = (): void => leave(session?.farewell ?? { kind: 'detached' });
    socket.on('end', lost);
    socket.on('close', () => {
      this.sockets.delete(socket);
      lost();
    });
  }

  private endSession(session: GdbSession, farewell: Farewell): void {
    session.close();
    this.session = undefined;
    if (farewell.kind === 'exited') this.events.exited?.(farewell.code);
    else this.events[farewell.kind]?.();
  }
}
