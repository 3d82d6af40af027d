import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { UserError } from '../../core/user-error';
import { Caller } from '../protocol/caller';
import type { FromWorker, MachineSettings, WorkerCommands, WorkerEvent } from '../worker/messages';

/** History and a program's image live outside this heap; only a fault could fill it. */
const WORKER_HEAP_MIB = 1024;
/** A worker cannot start from Electron's archive, so a packaged app has it unpacked beside that. */
const WORKER_FILE = join(import.meta.dirname, 'worker.cjs').replace(
  /\bapp\.asar(?=[/\\])/,
  'app.asar.unpacked',
);
const STOPPED = 'The board has stopped. Restart it to go on.';
const SEND_PIECE = 16 << 10;
/** What is still to be sent was meant for the run that one of these ends. */
const ENDS_A_RUN: readonly (keyof WorkerCommands)[] = [
  'reset',
  'powerCycle',
  'load',
  'unload',
  'flash',
  'restore',
];

/** The worker, as the main process sees it. */
export class Machine {
  /** Why the worker died; null while it is alive. */
  failure: string | null = null;
  private worker?: Worker;
  /** What `sendAll` is sending. */
  private sending?: Uint8Array;
  private readonly caller = new Caller<keyof WorkerCommands, WorkerEvent>(
    (call) => this.worker?.postMessage(call),
    (event) => this.onEvent(event),
  );

  constructor(private readonly onEvent: (event: WorkerEvent) => void) {}

  start(settings: MachineSettings): void {
    void this.stop();
    const worker = new Worker(WORKER_FILE, {
      workerData: settings,
      resourceLimits: { maxOldGenerationSizeMb: WORKER_HEAP_MIB },
    });
    this.worker = worker;
    this.failure = null;
    const died = (cause: string): void => {
      if (worker !== this.worker) return;
      void this.stop();
      this.failure = `The board’s worker has stopped: ${cause}. Your edits are safe.`;
      this.onEvent({ type: 'worker', failure: this.failure });
    };
    worker.on(
      'message',
      (message: FromWorker) => worker === this.worker && this.caller.receive(message),
    );
    worker.on('error', (error) => died(error.message.replace(/\.$/, '')));
    worker.on('exit', (code) => died(`it exited with code ${code}`));
  }

  async stop(): Promise<void> {
    const { worker } = this;
    this.worker = undefined;
    this.caller.refuseAll(STOPPED);
    await worker?.terminate();
  }

  ask<Name extends keyof WorkerCommands>(
    command: Name,
    input: Parameters<WorkerCommands[Name]>[0],
  ): Promise<Awaited<ReturnType<WorkerCommands[Name]>>> {
    if (ENDS_A_RUN.includes(command)) this.sending = undefined;
    return this.worker ? this.caller.ask(command, input) : Promise.reject(new UserError(STOPPED));
  }

  /** Feeds the serial line as it has room, until the run ends or other bytes take their place. */
  async sendAll(bytes: Uint8Array): Promise<void> {
    this.sending = bytes;
    for (let at = 0; at < bytes.length && this.sending === bytes; at += SEND_PIECE)
      await this.ask('send', new Uint8Array(bytes.subarray(at, at + SEND_PIECE)));
    if (this.sending === bytes) this.sending = undefined;
  }

  /** For what need not reach a worker that has died, since a new one is told everything afresh. */
  tell<Name extends keyof WorkerCommands>(
    command: Name,
    input: Parameters<WorkerCommands[Name]>[0],
  ): void {
    this.ask(command, input).catch(() => undefined);
  }
}
