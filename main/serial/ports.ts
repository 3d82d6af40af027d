import { existsSync, readdirSync, readFileSync, realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { SerialPort } from 'serialport';
import { UserError } from '../core/user-error';
import { printable } from '../toolchain/text';

interface PortInfo {
  readonly path: string;
  /** Who made it, where that is known; else empty. */
  readonly description: string;
}

/** From a port up to the USB device that it is part of. */
const USB_DEPTH = 3;

/** Native code, so it loads only when a port is wanted. */
export async function loadSerialPort(): Promise<typeof SerialPort> {
  try {
    return (await import('serialport')).SerialPort;
  } catch (error) {
    const [cause] = (error as Error).message.split('\n');
    throw new UserError(`Serial ports need the package serialport, which did not load: ${cause}`);
  }
}

function attribute(folder: string, name: string): string {
  try {
    return readFileSync(join(folder, name), 'utf8').trim();
  } catch {
    return '';
  }
}

function usbDescription(device: string): string {
  let folder = realpathSync(device);
  for (let level = 0; level < USB_DEPTH && !attribute(folder, 'idVendor'); level++)
    folder = dirname(folder);
  return `${attribute(folder, 'manufacturer')} ${attribute(folder, 'product')}`.trim();
}

/** serialport's own list needs `udevadm`, and has dozens of `ttyS` ports with no chip (type 0). */
export function sysfsPorts(root: string): PortInfo[] {
  return (existsSync(root) ? readdirSync(root) : [])
    .filter((name) => existsSync(join(root, name, 'device')))
    .filter((name) => attribute(join(root, name), 'type') !== '0')
    .map((name) => ({
      path: `/dev/${name}`,
      description: usbDescription(join(root, name, 'device')),
    }));
}

async function systemPorts(): Promise<PortInfo[]> {
  if (process.platform === 'linux') return sysfsPorts('/sys/class/tty');
  const ports = await (await loadSerialPort()).list();
  return ports.map(({ path, manufacturer = '' }) => ({ path, description: manufacturer }));
}

export async function listPorts(): Promise<PortInfo[]> {
  return (await systemPorts())
    .map(({ path, description }) => ({ path, description: printable(description) }))
    .sort((a, b) => a.path.localeCompare(b.path, 'en', { numeric: true }));
}
