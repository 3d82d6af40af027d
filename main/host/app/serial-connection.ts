import { UserError } from '../../core/user-error';
import { openEndpoint, parseEndpoint, type Bridge, type BridgeStatus } from '../../serial/endpoint';
import type { AppEvent, SerialStatus } from '../protocol';
import type { Machine } from './machine';

const describe = (status: BridgeStatus): SerialStatus =>
  status.state === 'open'
    ? { state: 'open', text: status.address, command: status.command }
    : { state: 'lost', text: status.message };

/** Joins the worker's UART to a serial bridge, which has to stay on the main thread. */
export class SerialConnection {
  status: SerialStatus | null = null;
  private bridge?: Bridge;
  private connectedTo = '';
  /** Written to a stalled bridge, and not yet reported to the worker as taken. */
  private untaken = 0;
  private turn = Promise.resolve();

  constructor(
    private readonly machine: Machine,
    private readonly emit: (event: AppEvent) => void,
  ) {}

  /** With null it disconnects. Calls are carried out in turn. */
  connect(endpoint: string | null, baud: number): Promise<void> {
    return (this.turn = this.turn.then(() => this.open(endpoint, baud)));
  }

  /** Tells a new worker. */
  announce(): void {
    this.untaken = 0;
    this.machine.tell('setBridge', this.bridge !== undefined);
  }

  write(bytes: Uint8Array): void {
    this.untaken += bytes.length;
    if (this.bridge?.write(bytes) !== false) this.reportTaken();
  }

  private async open(text: string | null, baud: number): Promise<void> {
    try {
      const endpoint = text === null ? null : parseEndpoint(text);
      // Only a device has a speed, so the others keep their clients when it changes.
      const wanted = JSON.stringify([endpoint, endpoint?.kind === 'device' && baud]);
      if (this.bridge && wanted === this.connectedTo) return;
      await this.bridge?.close();
      this.bridge = undefined;
      this.connectedTo = wanted;
      if (endpoint) this.attach(await openEndpoint(endpoint, { baud, keepTrying: true }));
      else this.report(null);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      this.report({ state: 'lost', text: error.message });
    }
    this.announce();
  }

  private attach(bridge: Bridge): void {
    this.bridge = bridge;
    bridge.on('status', (status) => this.report(describe(status)));
    bridge.on('drain', () => this.reportTaken());
    bridge.on('data', (bytes) => {
      const resume = (): void => bridge.resume();
      bridge.pause();
      // A copy, or the whole of the buffer's pool would go to the worker.
      this.machine.ask('send', new Uint8Array(bytes)).then(resume, resume);
    });
    this.report(describe(bridge.status));
  }

  private reportTaken(): void {
    this.machine.tell('bridged', this.untaken);
    this.untaken = 0;
  }

  private report(status: SerialStatus | null): void {
    this.status = status;
    this.emit({ type: 'serial', status });
    if (status?.state === 'lost')
      this.emit({ type: 'notice', severity: 'warning', text: status.text });
  }
}
