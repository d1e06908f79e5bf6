/** Gives the machine the devices that a Makefile gives QEMU, and warns of those that it cannot. */
import { readFile, realpath, stat } from 'node:fs/promises';
import path from 'node:path';
import type { Drive } from '../../../emulator/options.ts';
import type { Diagnostic } from '../../protocol/build.ts';
import type { LazyText } from '../platform/language.ts';
import { diagnostic, quoted, unlessBuildError } from './core/errors.ts';
import { LIMITS } from './core/limits.ts';
import { messages } from './core/messages.ts';
import { readDevices } from './core/qemu-devices.ts';
import { type Files, treePath } from './core/sources.ts';
import type { BoardSettings } from './core/types.ts';
import { makeDisk } from './disk/mkfs.ts';
import type { Project } from './make/project.ts';
import { resolveTargets } from './make/targets.ts';
import { isMkfs } from './plan/commands.ts';
import { Planner } from './plan/planner.ts';

export interface Devices extends Pick<BoardSettings, 'drives' | 'absent'> {
  /** Every drive's image, one after another. */
  readonly disk: Buffer;
}

/** Such as `512`, `4k`, `16M` or `1MiB`. */
function bytesIn(size: string | undefined): number {
  const [, count = '', unit = '', decimal = ''] =
    /^(\d+)(?:([KMG])(?:iB|(B))?)?$/i.exec(size ?? '') ?? [];
  return (
    parseInt(count) * (decimal ? 1000 : 1024) ** (unit ? 'KMG'.indexOf(unit.toUpperCase()) + 1 : 0)
  );
}

/** The size of the file of zeros that a command makes, or NaN. */
function blankSize([tool, ...words]: readonly string[]): number {
  const operand = (name: string): string | undefined =>
    words.find((word) => word.startsWith(`${name}=`))?.slice(name.length + 1);
  if (tool === 'dd' && operand('if') === '/dev/zero') {
    const blocks = bytesIn(operand('count')) + bytesIn(operand('seek') ?? '0');
    return blocks * bytesIn(operand('bs') ?? '512');
  }
  if (!/^(truncate|fallocate|qemu-img|mkfile)$/.test(tool)) return NaN;
  const sizes = words.map((word) => bytesIn(word.replace(/^(-[sl]|--\w+=)/, '')));
  return sizes.find((size) => !Number.isNaN(size)) ?? NaN;
}

/** What the Makefile's own commands would put in an image, if they are among the usual few. */
function madeImage(project: Project, file: string, files: Files): Buffer | undefined {
  const names = (word: string): boolean => treePath(word.replace(/^of=/, '')) === file;
  for (const words of project
    .commandsFor([file, project.disk])
    .filter((each) => each.some(names))) {
    const size = blankSize(words);
    if (size <= LIMITS.diskBytes) return Buffer.alloc(size);
    if (words[0] === 'cp' && names(words[words.length - 1]))
      return files.get(treePath(words[words.length - 2]) ?? '');
  }
  if (!project.makefile.rules.explicit.has(file)) return undefined;
  return unlessBuildError(() => {
    const target = resolveTargets(project.makefile, [file], isMkfs).get(file);
    const steps = target ? new Planner(project).jobFor(target)?.steps : [];
    const step = steps?.find((each) => each.kind === 'mkfs');
    return step && makeDisk(step, files);
  });
}

/** Images are not among a tree's sources, since most are left over from `make`. */
async function storedImage(root: string, file: string): Promise<Buffer | undefined> {
  try {
    const [folder, image] = await Promise.all([realpath(root), realpath(path.join(root, file))]);
    const stats = await stat(image);
    const isUsable =
      image.startsWith(folder + path.sep) && stats.isFile() && stats.size <= LIMITS.diskBytes;
    return isUsable ? await readFile(image) : undefined;
  } catch {
    return undefined;
  }
}

/** `files` is what the build has made, and `fileSystem` is the disk among them. */
export async function devicesOf(
  project: Project | undefined,
  { root, files, fileSystem }: { root: string; files: Files; fileSystem: Buffer },
  notes: Diagnostic[],
): Promise<Devices> {
  if (!project) return { disk: fileSystem };
  const { drives: asked, absent, lacking } = readDevices(project.qemuArguments);
  const warn = (message: LazyText): void =>
    void notes.push(diagnostic('warning', message, { file: 'Makefile', line: null }));
  for (const option of lacking) warn(() => messages.boardLacks(option));

  const first =
    asked.find(({ file }) => treePath(file) === project.disk) ??
    asked.find(({ slot }) => slot === 0);
  const images = [fileSystem];
  const drives: Drive[] = [{ slot: first?.slot ?? 0, length: fileSystem.length }];
  for (const { slot, file: given, readOnly } of asked.filter((drive) => drive !== first)) {
    const file = treePath(given);
    const image =
      file &&
      (files.get(file) ?? madeImage(project, file, files) ?? (await storedImage(root, file)));
    if (image) {
      images.push(image);
      drives.push({ slot, length: image.length, readOnly });
    } else {
      warn(() => messages.noDriveImage(quoted(given)));
      absent.push({
        name: `virtio-blk-device (${path.posix.basename(given).slice(0, 60)})`,
        bus: 'virtio',
        slot,
      });
    }
  }
  // Without a drive of its own, the file system takes the first slot.
  const others = absent.filter(({ bus, slot }) => bus !== 'virtio' || slot !== drives[0].slot);
  return {
    disk: images.length > 1 ? Buffer.concat(images) : fileSystem,
    ...(drives.length > 1 || drives[0].slot !== 0 ? { drives } : {}),
    ...(others.length > 0 ? { absent: others } : {}),
  };
}
