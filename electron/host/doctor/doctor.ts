/** What is installed, what the lab will use, and how to fix what does not work. */
import { mkdir, mkdtemp, rm, statfs } from 'node:fs/promises';
import path from 'node:path';
import which from 'which';
import type { DoctorItem } from '../../protocol/build.ts';
import { LabError } from '../../protocol/errors.ts';
import { cachePath, dataPath } from '../platform/locations.ts';
import { toLabError } from '../platform/system-errors.ts';
import { findExecutable } from '../toolchain/embedded/executable.ts';
import { tryContainer } from '../toolchain/gcc/container.ts';
import {
  archiveBytes,
  runQuickCommand,
  findEngine,
  imageArchive,
  imageId,
} from '../toolchain/gcc/engine.ts';
import { findHostTools } from '../toolchain/gcc/host.ts';
import { messages as toolchainMessages } from '../toolchain/core/messages.ts';
import { mebibytes } from '../toolchain/core/limits.ts';
import { messages } from './messages.ts';

type Result = Pick<DoctorItem, 'status' | 'detail' | 'remedy'>;

interface DoctorCheck {
  /** Also the key of its title in the catalogue. */
  readonly id: 'embedded' | 'container' | 'host' | 'storage' | 'qemu' | 'gdb';
  /** Throws `LabError`: `not-found` for what is absent, anything else for a problem. */
  readonly run: () => Promise<string | Result>;
  readonly ifAbsent?: string;
  readonly ifBroken: string;
}

/** Enough for a few builds. */
const MIN_FREE_BYTES = 100 * 2 ** 20;

/** The first line of what a program prints for `--version`. */
async function versionOf(program: string, ...args: string[]): Promise<string> {
  const { status, output } = await runQuickCommand({ name: program, program }, [
    ...args,
    '--version',
  ]);
  const [line] = output.trim().split(/\r?\n/);
  if (status !== 0) throw new LabError('unavailable', messages.doesNotRun(program, line).trim());
  return line;
}

async function optionalProgram(names: readonly string[], use: string): Promise<string> {
  for (const name of names) {
    const program = await which(name, { nothrow: true });
    if (program) return messages.installed(await versionOf(program), use);
  }
  throw new LabError('not-found', messages.notOnPath(names[0]));
}

async function embedded(): Promise<string> {
  const { file } = findExecutable();
  const [clang, lld] = await Promise.all([versionOf(file, 'clang'), versionOf(file, 'ld.lld')]);
  return messages.embeddedWorks(clang, lld.replace(/ \(.*/, ''));
}

async function container(): Promise<string | Result> {
  const use = messages.containerUse;
  const engine = await findEngine();
  const image = await imageId(engine);
  if (image) {
    const { version, limited } = await tryContainer(engine, image);
    const works = messages.containerWorks(engine.name, version, use);
    return limited ? works : `${works} ${toolchainMessages.withoutLimits(engine.name)}`;
  }
  if (await archiveBytes()) return messages.willLoadImage(engine.name, use);
  const detail = messages.noArchive(engine.name, imageArchive());
  return { status: 'absent', detail, remedy: toolchainMessages.getArchive };
}

async function storage(): Promise<string> {
  const [data, cache] = [dataPath(), cachePath()];
  for (const folder of [data, cache]) {
    try {
      await mkdir(folder, { recursive: true });
      await rm(await mkdtemp(path.join(folder, 'doctor-')), { recursive: true });
    } catch (error) {
      throw new LabError('unavailable', toLabError(error, folder).message);
    }
  }
  const { bavail, bsize } = await statfs(cache);
  if (bavail * bsize < MIN_FREE_BYTES) {
    throw new LabError('unavailable', messages.lowSpace(mebibytes(bavail * bsize), cache));
  }
  return messages.storageWorks(data, cache);
}

const GDB_NAMES = [
  'gdb-multiarch',
  'riscv64-unknown-elf-gdb',
  'riscv64-elf-gdb',
  'riscv64-linux-gnu-gdb',
];

const doctorChecks = (): DoctorCheck[] => [
  { id: 'embedded', run: embedded, ifBroken: messages.reinstall },
  {
    id: 'container',
    run: container,
    ifAbsent: messages.installEngine,
    ifBroken: messages.fixEngine,
  },
  {
    id: 'host',
    run: async () => messages.hostWorks((await findHostTools()).version),
    ifAbsent: messages.installGcc,
    ifBroken: messages.fixGcc,
  },
  { id: 'storage', run: storage, ifBroken: messages.freeSpace },
  {
    id: 'qemu',
    run: () => optionalProgram(['qemu-system-riscv64'], messages.qemuUse),
    ifAbsent: messages.installQemu,
    ifBroken: messages.fixQemu,
  },
  {
    id: 'gdb',
    run: () => optionalProgram(GDB_NAMES, messages.gdbUse),
    ifAbsent: messages.installGdb,
    ifBroken: messages.fixGdb,
  },
];

async function resultOf({ run, ifAbsent, ifBroken }: DoctorCheck): Promise<Result> {
  try {
    const found = await run();
    return typeof found === 'string' ? { status: 'ok', detail: found, remedy: null } : found;
  } catch (error) {
    const { code, message: detail } = toLabError(error);
    if (code === 'not-found' && ifAbsent) return { status: 'absent', detail, remedy: ifAbsent };
    return { status: 'problem', detail, remedy: ifBroken };
  }
}

export function runDoctor(): Promise<DoctorItem[]> {
  return Promise.all(
    doctorChecks().map(async (check) => {
      const { id } = check;
      return { id, title: messages[id], ...(await resultOf(check)) };
    }),
  );
}
