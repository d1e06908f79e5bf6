import { once } from 'node:events';
import { closeSync, fstatSync, openSync, readSync, writeFileSync, writeSync } from 'node:fs';
import { createServer, type Server } from 'node:net';
import type { History } from '../../../emulator/debug/history/history.ts';
import { LabError } from '../../protocol/errors.ts';
import { MIB } from '../machine/build-files.ts';
import { messages as machine } from '../machine/messages.ts';
import { errnoOf, toLabError } from '../platform/system-errors.ts';
import type { DriveFile } from '../toolchain/core/qemu-devices.ts';
import { messages } from './messages.ts';

const MAX_BYTES = 1024 * MIB;
const QCOW_MAGIC = Buffer.from('QFI\xfb', 'latin1');
/** Names that only one process can listen on, and that the system frees however it ends. */
const LOCK_PREFIX = { linux: '\0', win32: '\\\\.\\pipe\\' }[process.platform as string];

interface Image extends DriveFile {
  readonly length: number;
  readonly fd: number;
  /** Where it is in the machine's disk. */
  readonly start: number;
}

/**
 * The machine's disks, and their files. Each write of the guest goes to its file before the
 * guest goes on. So a killed run leaves what a power cut would, and xv6's log can repair it.
 */
export class DiskImages {
  bytes: Uint8Array | undefined;
  readonly drives: Image[] = [];
  private readonly locks: Server[] = [];
  private onError: (error: Error) => void = () => undefined;

  static async open(files: readonly DriveFile[]): Promise<DiskImages> {
    const images = new DiskImages();
    try {
      for (const file of files) await images.add(file);
      images.read();
    } catch (error) {
      images.close();
      throw error;
    }
    return images;
  }

  /** A replay repeats writes that the files already have, so only new history counts. */
  follow(history: History, onError: (error: Error) => void): void {
    this.onError = onError;
    history.machine.onDiskWrite((offset, _length, data) => {
      const image = this.drives.findLast(({ start }) => start <= offset);
      if (!history.view.open || !image || image.snapshot) return;
      this.trying(image.file, () => {
        for (let done = 0; done < data.length;)
          done += writeSync(image.fd, data, done, data.length - done, offset - image.start + done);
      });
    });
  }

  /** Writes the snapshots back to their files. */
  commit(): void {
    for (const { file, snapshot, readOnly, start, length } of this.drives) {
      const data = this.bytes?.subarray(start, start + length);
      if (data && snapshot && !readOnly)
        this.trying(file, () => writeFileSync(file, data, { flag: 'r+' }));
    }
  }

  close(): void {
    for (const { fd } of this.drives.splice(0)) closeSync(fd);
    for (const lock of this.locks) lock.close();
  }

  private async add(image: DriveFile): Promise<void> {
    const { file } = image;
    const writes = !image.readOnly && !image.snapshot;
    const fd = openSync(file, writes ? 'r+' : 'r');
    const stats = fstatSync(fd, { bigint: true });
    const start = this.drives.reduce((sum, { length }) => sum + length, 0);
    const length = Number(stats.size);
    this.drives.push({ ...image, fd, start, length });
    if (!stats.isFile()) throw new LabError('invalid', machine.notAFile(file));
    if (start + length > MAX_BYTES)
      throw new LabError('too-large', messages.disksTooLarge(file, MAX_BYTES / MIB));
    if (!writes || LOCK_PREFIX === undefined) return;

    const lock = createServer((socket) => socket.destroy());
    this.locks.push(lock);
    try {
      await once(lock.listen(`${LOCK_PREFIX}xv6lab-image-${stats.dev}-${stats.ino}`), 'listening');
    } catch (error) {
      if (errnoOf(error) === 'EADDRINUSE')
        throw new LabError('unavailable', messages.imageInUse(file));
    }
  }

  private read(): void {
    const last = this.drives.at(-1);
    if (!last) return;
    const bytes = (this.bytes = new Uint8Array(last.start + last.length));
    for (const { fd, file, start, length } of this.drives) {
      for (let done = 0, count = 1; done < length && count > 0; done += count)
        count = readSync(fd, bytes, start + done, length - done, done);
      if (QCOW_MAGIC.equals(bytes.subarray(start, start + QCOW_MAGIC.length)))
        throw new LabError('invalid', messages.notRaw(file));
    }
  }

  private trying(file: string, write: () => void): void {
    try {
      write();
    } catch (error) {
      this.onError(toLabError(error, file));
    }
  }
}
