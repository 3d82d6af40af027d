// The way in to serial ports, ptys and TCP. Use it on the main thread: serialport fails in a worker.

import { UserError } from '../core/user-error';
import { quote } from '../toolchain/text';
import type { Bridge } from './bridge';
import { DeviceBridge } from './device';
import { PtyBridge } from './pty';
import { TcpClientBridge, TcpServerBridge } from './tcp';

export type { Bridge, BridgeStatus } from './bridge';

export type Endpoint =
  | { readonly kind: 'device'; readonly path: string }
  | { readonly kind: 'pty' }
  | { readonly kind: 'tcp'; readonly port: number };

export interface EndpointOptions {
  /** Only a device has a speed. */
  readonly baud: number;
  /** A device that cannot be opened starts as `lost` and is tried again, instead of throwing. */
  readonly keepTrying?: boolean;
  /** `tcp:PORT` calls a board that listens there, instead of listening. */
  readonly connect?: boolean;
}

const MAX_PORT = 65_535;

export function parseEndpoint(text: string): Endpoint {
  const name = text.trim();
  if (name.toLowerCase() === 'pty') return { kind: 'pty' };
  if (/^tcp(:|$)/i.test(name)) {
    const port = Number(/^tcp:(?:127\.0\.0\.1:|localhost:)?(\d+)$/i.exec(name)?.[1]);
    if (port <= MAX_PORT) return { kind: 'tcp', port };
    throw new UserError(
      `${quote(name)}: write tcp:PORT, with a port from 0 to ${MAX_PORT}. It is always on 127.0.0.1.`,
    );
  }
  if (name === '' || name.includes('\0'))
    throw new UserError('Give a device such as /dev/ttyUSB0 or COM3, pty, or tcp:PORT.');
  // Windows wants `\\.\` before COM10 and up, and serialport adds that whether it is there or not.
  return { kind: 'device', path: name.replace(/^\\\\\.\\/, '') };
}

/** Throws a `UserError` when it cannot. Listen for `data` (or pause) before awaiting anything else. */
export async function openEndpoint(endpoint: Endpoint, options: EndpointOptions): Promise<Bridge> {
  switch (endpoint.kind) {
    case 'device':
      return DeviceBridge.open(endpoint.path, options.baud, options.keepTrying ?? false);
    case 'pty':
      return PtyBridge.open();
    case 'tcp':
      return (options.connect ? TcpClientBridge : TcpServerBridge).open(endpoint.port);
  }
}
