/** Runs 7-Zip, compiled to WebAssembly. It sees only a disk in memory that holds the files given. */
import { createRequire } from 'node:module';
import type { SevenZipModuleFactory } from '7z-wasm';
import { resourcePath } from '../../platform/locations.ts';

/** Emscripten leaves the major numbers from 64 up to programs. */
const DEVICE_MAJOR = 100;
const MAX_ERROR_BYTES = 4096;

export type Outcome =
  | { readonly status: 'done'; readonly output: Buffer }
  | { readonly status: 'failed'; readonly errors: string; readonly output: Buffer }
  | { readonly status: 'password' | 'too-much-output' };

/** It is not bundled: its licence, the LGPL, lets users replace it with a build of their own. */
const loadSevenZip = (): SevenZipModuleFactory =>
  createRequire(import.meta.url)(resourcePath('dist', '7zip', '7zz.cjs'));

/** Runs `7zz ARGS` in a new instance, which is stopped once it has printed `maxOutput` bytes. */
export async function runSevenZip(
  args: string[],
  files: Record<string, Buffer | string>,
  maxOutput: number,
): Promise<Outcome> {
  const program = await loadSevenZip()({ noFSInit: true, printErr: () => undefined });
  const { FS } = program;
  for (const [name, data] of Object.entries(files)) FS.writeFile(name, data);

  const output: Buffer[] = [];
  let outputBytes = 0;
  let errors = '';
  let stopped: 'password' | 'too-much-output' | undefined;
  const stop = (reason: typeof stopped): never => {
    stopped = reason;
    throw new Error(reason);
  };
  const writer = (take: (chunk: Buffer) => void): object => ({
    write(_: unknown, memory: Int8Array, offset: number, length: number): number {
      take(Buffer.from(memory.slice(offset, offset + length).buffer));
      return length;
    },
  });
  // Opened in this order, they are descriptors 0, 1 and 2. The default ones pass a byte at a time.
  const streams = [
    { read: () => stop('password') },
    writer((chunk) => {
      if ((outputBytes += chunk.length) > maxOutput) stop('too-much-output');
      output.push(chunk);
    }),
    writer((chunk) => (errors = (errors + chunk.toString()).slice(0, MAX_ERROR_BYTES))),
  ];
  streams.forEach((operations, descriptor) => {
    const device = FS.makedev(DEVICE_MAJOR, descriptor);
    FS.registerDevice(device, operations);
    FS.mkdev(`/dev/stream${descriptor}`, 0o666, device);
    FS.open(`/dev/stream${descriptor}`, 'r+');
  });

  // Emscripten makes the program's exit status this process's own.
  const { exitCode } = process;
  try {
    const status: unknown = program.callMain([...args, '-bd']);
    if (status === 0) return { status: 'done', output: Buffer.concat(output) };
  } catch {
    // This build cannot catch C++ exceptions, which is how 7-Zip gives up on some damage.
  } finally {
    process.exitCode = exitCode;
  }
  return stopped
    ? { status: stopped }
    : { status: 'failed', errors, output: Buffer.concat(output) };
}
