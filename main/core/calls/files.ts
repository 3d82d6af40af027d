import { toLatin1 } from '../encodings';
import { Errno, type FileAnswer, type FileRequest, type OpenMode } from './file-service';
import type { HostLink } from './host-link';
import { MAX_TRANSFER, type HostMemory } from './host-memory';
import { CLOSED_FILE, type OpenFile } from './state';
import type { Terminal } from './terminal';

export const MAX_OPEN_FILES = 256;
export const MAX_PATH = 4096;
/** So that a position fits in a register. */
export const MAX_FILE_SIZE = 2 ** 31 - 1;

/** The magic number, and a byte which says that there are `SYS_EXIT_EXTENDED` and a `stderr`. */
const FEATURES = toLatin1('SHFB\x03');

const READS = { reads: true, writes: false };
const WRITES = { reads: false, writes: true, creates: true };

/** As `fopen` has them. */
export const MODES = {
  r: READS,
  w: { ...WRITES, truncates: true },
  a: { ...WRITES, appends: true },
  'r+': { ...READS, writes: true },
  'w+': { ...WRITES, truncates: true, reads: true },
  'a+': { ...WRITES, appends: true, reads: true },
} as const satisfies Record<string, OpenMode>;

/** The program's descriptors. As in Linux, what fails gives an `Errno`, negated. */
export class Files {
  constructor(
    private readonly link: HostLink,
    private readonly memory: HostMemory,
    private readonly terminal: Terminal,
    private readonly onRefusal: (why: string) => void,
  ) {}

  at(descriptor: number): OpenFile | undefined {
    return this.link.state.files[descriptor] ?? undefined;
  }

  ask(request: FileRequest): FileAnswer {
    const paths = Object.values(request).filter((value) => typeof value === 'string');
    if (paths.some(({ length }) => length === 0 || length > MAX_PATH))
      return { value: -Errno.ENOENT, bytes: new Uint8Array(0) };
    const answer = this.link.ask(request);
    if (answer.refusal) this.onRefusal(answer.refusal);
    return answer;
  }

  /** The standard streams' numbers are not given out again, since semihosting takes 0 for a failure. */
  open(path: string, mode: OpenMode | undefined, kind: OpenFile['kind'] = 'host'): number {
    if (!mode) return -Errno.EINVAL;
    let descriptor = 3;
    while (this.at(descriptor)) descriptor++;
    if (descriptor >= MAX_OPEN_FILES) return -Errno.EMFILE;
    const value = kind === 'host' ? this.ask({ kind: 'open', path, ...mode }).value : 0;
    if (value < 0) return value;
    const { reads, writes, appends = false } = mode;
    this.put(descriptor, { ...CLOSED_FILE, kind, path, reads, writes, appends });
    return descriptor;
  }

  /** The standard streams stay open. */
  close(descriptor: number): number {
    if (!this.at(descriptor)) return -Errno.EBADF;
    if (descriptor > 2) this.put(descriptor, null);
    return 0;
  }

  read(descriptor: number, address: number, wanted: number): number {
    const { memory } = this;
    const file = this.at(descriptor);
    if (!file?.reads) return this.fail(descriptor, -Errno.EBADF);
    const length = Math.min(wanted >>> 0, MAX_TRANSFER);
    // Programs ask for more than their buffer holds, and count on less to come.
    memory.check(address, Math.min(length, 1), 'store');
    const { value, bytes } = this.fetch(file, length);
    if (value < 0) return this.fail(descriptor, value);
    memory.write(address, bytes);
    if (file.kind !== 'console') {
      const position = file.position + bytes.length;
      this.put(descriptor, { ...file, position, ended: bytes.length < length });
    }
    return bytes.length;
  }

  write(descriptor: number, address: number, wanted: number): number {
    const file = this.at(descriptor);
    if (!file?.writes) return this.fail(descriptor, -Errno.EBADF);
    const bytes = this.memory.read(address, Math.min(wanted >>> 0, MAX_TRANSFER));
    if (file.kind === 'console') {
      this.terminal.send(bytes);
      return bytes.length;
    }
    const position = file.appends ? 'end' : file.position;
    const { value } = this.ask({ kind: 'write', path: file.path, position, bytes });
    if (value < 0) return this.fail(descriptor, value);
    this.put(descriptor, { ...file, position: value });
    return bytes.length;
  }

  size(descriptor: number): number {
    const file = this.at(descriptor);
    if (!file) return -Errno.EBADF;
    if (file.kind === 'host') return this.ask({ kind: 'size', path: file.path }).value;
    return file.kind === 'features' ? FEATURES.length : 0;
  }

  /** From the start, the position or the end, as `whence` is 0, 1 or 2. */
  seek(descriptor: number, offset: number, whence: number): number {
    const file = this.at(descriptor);
    if (!file) return -Errno.EBADF;
    if (file.kind === 'console') return -Errno.ESPIPE;
    const from = whence === 2 ? this.size(descriptor) : ([0, file.position][whence] ?? NaN);
    if (from < 0) return from;
    const position = from + offset;
    if (!(position >= 0 && position <= MAX_FILE_SIZE)) return -Errno.EINVAL;
    this.put(descriptor, { ...file, position, ended: false });
    return position;
  }

  /** Writes the folder that paths count from, and gives its length with the final 0. */
  folder(address: number, room: number): number {
    const { value, bytes } = this.ask({ kind: 'folder' });
    if (value < 0) return value;
    if (bytes.length >= room) return -Errno.ERANGE;
    this.memory.write(address, [...bytes, 0]);
    return bytes.length + 1;
  }

  private fetch({ kind, path, position }: OpenFile, length: number): FileAnswer {
    if (kind === 'host') return this.ask({ kind: 'read', path, position, length });
    if (kind === 'console') return { value: 0, bytes: toLatin1(this.terminal.read(length)) };
    return { value: 0, bytes: FEATURES.subarray(position, position + length) };
  }

  private fail(descriptor: number, error: number): number {
    const file = this.at(descriptor);
    if (file) this.put(descriptor, { ...file, failed: true });
    return error;
  }

  private put(descriptor: number, file: OpenFile | null): void {
    const files = [...this.link.state.files];
    files[descriptor] = file;
    this.link.state.files = files;
  }
}
