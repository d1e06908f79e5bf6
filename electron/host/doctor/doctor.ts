/** What is installed, what the lab will use, and how to mend what it cannot. */
import { mkdir, mkdtemp, rm, statfs } from 'node:fs/promises';
import path from 'node:path';
import which from 'which';
import type { DoctorItem } from '../../protocol/build.ts';
import { LabError } from '../../protocol/errors.ts';
import { cachePath, dataPath } from '../locations.ts';
import { toLabError } from '../system-errors.ts';
import { findExecutable } from '../toolchain/embedded/executable.ts';
import { tryContainer } from '../toolchain/gcc/container.ts';
import { archiveBytes, ask, findEngine, imageArchive, imageId } from '../toolchain/gcc/engine.ts';
import { findHostTools } from '../toolchain/gcc/host.ts';
import { words as engineWords } from '../toolchain/gcc/words.ts';
import { mebibytes } from '../toolchain/limits.ts';
import { words } from './words.ts';

type Finding = Pick<DoctorItem, 'status' | 'detail' | 'remedy'>;

interface Examination {
  readonly id: string;
  readonly title: string;
  /** Throws `LabError`: `not-found` for what is absent, anything else for a problem. */
  readonly examine: () => Promise<string | Finding>;
  readonly ifAbsent?: string;
  readonly ifBroken?: string;
}

/** Room for a few builds. */
const LEAST_FREE_BYTES = 100 * 2 ** 20;

/** The first line of a program's answer to `--version`. */
async function versionOf(program: string, ...args: string[]): Promise<string> {
  const { status, output } = await ask({ name: program, program }, [...args, '--version']);
  const [line] = output.trim().split(/\r?\n/);
  if (status !== 0) throw new LabError('unavailable', words.doesNotRun(program, line).trim());
  return line;
}

async function optionalProgram(names: readonly string[], use: string): Promise<string> {
  for (const name of names) {
    const program = await which(name, { nothrow: true });
    if (program) return words.installed(await versionOf(program), use);
  }
  throw new LabError('not-found', words.notOnPath(names[0]));
}

async function embedded(): Promise<string> {
  const { file } = findExecutable();
  const [clang, lld] = await Promise.all([versionOf(file, 'clang'), versionOf(file, 'ld.lld')]);
  return words.embeddedWorks(clang, lld.replace(/ \(.*/, ''));
}

async function container(): Promise<string | Finding> {
  const use = words.containerUse;
  const engine = await findEngine();
  const image = await imageId(engine);
  if (image) return words.containerWorks(engine.name, await tryContainer(engine, image), use);
  if (await archiveBytes()) return words.willLoadImage(engine.name, use);
  const detail = words.noArchive(engine.name, imageArchive());
  return { status: 'absent', detail, remedy: engineWords.getArchive };
}

async function host(): Promise<string> {
  const { version } = await findHostTools();
  return words.hostWorks(version);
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
  if (bavail * bsize < LEAST_FREE_BYTES) {
    throw new LabError('unavailable', words.littleSpace(mebibytes(bavail * bsize), cache));
  }
  return words.storageWorks(data, cache);
}

const examinations = (): Examination[] => [
  {
    id: 'embedded',
    title: words.embedded,
    examine: embedded,
    ifBroken: words.reinstall,
  },
  {
    id: 'container',
    title: words.container,
    examine: container,
    ifAbsent: words.installEngine,
    ifBroken: words.mendEngine,
  },
  {
    id: 'host',
    title: words.host,
    examine: host,
    ifAbsent: words.installGcc,
    ifBroken: words.mendGcc,
  },
  {
    id: 'storage',
    title: words.storage,
    examine: storage,
    ifBroken: words.freeSpace,
  },
  {
    id: 'qemu',
    title: words.qemu,
    examine: () => optionalProgram(['qemu-system-riscv64'], words.qemuUse),
    ifAbsent: words.installQemu,
    ifBroken: words.mendQemu,
  },
  {
    id: 'gdb',
    title: words.gdb,
    examine: () =>
      optionalProgram(
        ['gdb-multiarch', 'riscv64-unknown-elf-gdb', 'riscv64-elf-gdb', 'riscv64-linux-gnu-gdb'],
        words.gdbUse,
      ),
    ifAbsent: words.installGdb,
    ifBroken: words.mendGdb,
  },
];

async function findingOf({ examine, ifAbsent, ifBroken }: Examination): Promise<Finding> {
  try {
    const found = await examine();
    return typeof found === 'string' ? { status: 'ok', detail: found, remedy: null } : found;
  } catch (error) {
    const { code, message: detail } = toLabError(error);
    if (code === 'not-found' && ifAbsent) return { status: 'absent', detail, remedy: ifAbsent };
    return { status: 'problem', detail, remedy: ifBroken ?? null };
  }
}

export function examineComputer(): Promise<DoctorItem[]> {
  return Promise.all(
    examinations().map(async (examination) => {
      const { id, title } = examination;
      return { id, title, ...(await findingOf(examination)) };
    }),
  );
}
