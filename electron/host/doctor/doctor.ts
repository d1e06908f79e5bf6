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
import {
  ARCHIVE_REMEDY,
  archiveBytes,
  ask,
  findEngine,
  imageArchive,
  imageId,
} from '../toolchain/gcc/engine.ts';
import { findHostTools } from '../toolchain/gcc/host.ts';
import { mebibytes } from '../toolchain/limits.ts';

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
  if (status !== 0) throw new LabError('unavailable', `${program} does not run. ${line}`.trim());
  return line;
}

async function optionalProgram(names: readonly string[], use: string): Promise<string> {
  for (const name of names) {
    const program = await which(name, { nothrow: true });
    if (program) return `${await versionOf(program)}. ${use}`;
  }
  throw new LabError('not-found', `${names[0]} is not on the PATH. The lab does not need it.`);
}

async function embedded(): Promise<string> {
  const { file } = findExecutable();
  const [clang, lld] = await Promise.all([versionOf(file, 'clang'), versionOf(file, 'ld.lld')]);
  return `${clang} and ${lld.replace(/ \(.*/, '')}. Used unless a tree needs the container.`;
}

async function container(): Promise<string | Finding> {
  const use = 'Used for trees that the embedded toolchain cannot build.';
  const engine = await findEngine();
  const image = await imageId(engine);
  if (image) return `${engine.name} runs GCC ${await tryContainer(engine, image)}. ${use}`;
  if (await archiveBytes()) return `${engine.name} will load the lab's image on first use. ${use}`;
  const detail = `${engine.name} works, but the lab's image archive is not at ${imageArchive()}.`;
  return { status: 'absent', detail, remedy: ARCHIVE_REMEDY };
}

async function host(): Promise<string> {
  const { version } = await findHostTools();
  return `${version}. It runs a tree's Makefile on this computer, so it is used only when asked for.`;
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
    throw new LabError('unavailable', `Only ${mebibytes(bavail * bsize)} is free in ${cache}.`);
  }
  return `Settings are kept in ${data}, and builds in ${cache}.`;
}

const EXAMINATIONS: readonly Examination[] = [
  {
    id: 'embedded',
    title: 'Embedded toolchain',
    examine: embedded,
    ifBroken:
      'Install the lab again (in a checkout: `npm install --include=optional`), and see that no virus scanner has removed the compiler.',
  },
  {
    id: 'container',
    title: 'Container toolchain',
    examine: container,
    ifAbsent: "Install Podman or Docker if a tree's Makefile needs the real make.",
    ifBroken: 'Mend the engine, or go on with the embedded toolchain.',
  },
  {
    id: 'host',
    title: 'Host toolchain',
    examine: host,
    ifAbsent: 'To build without the lab, install make and a RISC-V GCC.',
    ifBroken: 'Install GNU make, and install the RISC-V GCC again if it does not run.',
  },
  {
    id: 'storage',
    title: 'Storage',
    examine: storage,
    ifBroken: 'Free some space, or set XV6LAB_HOME to a folder that you can write to.',
  },
  {
    id: 'qemu',
    title: 'QEMU',
    examine: () => optionalProgram(['qemu-system-riscv64'], 'Only `make qemu` uses it.'),
    ifAbsent: 'To run `make qemu` without the lab, install QEMU 7.2 or later.',
    ifBroken: 'Install QEMU again, or remove it.',
  },
  {
    id: 'gdb',
    title: 'GDB for RISC-V',
    examine: () =>
      optionalProgram(
        ['gdb-multiarch', 'riscv64-unknown-elf-gdb', 'riscv64-elf-gdb', 'riscv64-linux-gnu-gdb'],
        'The lab itself does not use it.',
      ),
    ifAbsent: 'To debug from a terminal, install gdb-multiarch or riscv64-elf-gdb.',
    ifBroken: 'Install GDB again, or remove it.',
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
    EXAMINATIONS.map(async (examination) => {
      const { id, title } = examination;
      return { id, title, ...(await findingOf(examination)) };
    }),
  );
}
