/** Works out the machine that a tree expects. */
import { MAX_RAM_BYTES } from '../../../emulator/memory/layout.ts';
import { RAM_BASE } from '../../../emulator/view.ts';
import type { Diagnostic } from '../../protocol/build.ts';
import { MAX_HARTS } from '../../protocol/machine.ts';
import { BuildError, diagnostic } from './core/errors.ts';
import { mebibytes, MiB } from './core/limits.ts';
import { locate, MEMORY_PROBE } from './plan/probes.ts';
import type { Project } from './make/project.ts';
import type { Files } from './core/sources.ts';
import type { BoardSettings } from './core/types.ts';
import { messages } from './core/messages.ts';

const DEFAULT_RAM = 128 * MiB;
const DEFAULT_HARTS = 3;

/** QEMU's `-m`, whose unit is the mebibyte unless it says otherwise. */
function parseSize(text = ''): number | undefined {
  const match = /^(?:size=)?(\d+(?:\.\d+)?)([KMG]?)/i.exec(text);
  if (!match) return undefined;
  return Number(match[1]) * 1024 ** ('KMG'.indexOf(match[2].toUpperCase() || 'M') + 1);
}

function ramBytes(project: Project | undefined, files: Files, notes: Diagnostic[]): number {
  const given = parseSize(project?.qemuOption('-m')) ?? DEFAULT_RAM;
  const used = (MEMORY_PROBE.read(files.get(MEMORY_PROBE.object))?.top ?? RAM_BASE) - RAM_BASE;
  const origin = { file: locate('memlayout.h', files) ?? 'Makefile', line: null };
  if (used > MAX_RAM_BYTES) {
    const message = (): string => messages.phystopOverMachine(mebibytes(MAX_RAM_BYTES));
    throw new BuildError(message, origin);
  }
  if (used > given) {
    const message = (): string => messages.phystopOverQemu(mebibytes(used), mebibytes(given));
    notes.push(diagnostic('warning', message, origin));
  }
  // Some trees give QEMU gigabytes that the kernel never touches.
  const bytes = given > MAX_RAM_BYTES ? (used > 0 ? used : MAX_RAM_BYTES) : Math.max(used, given);
  return Math.max(Math.ceil(bytes / MiB), 1) * MiB;
}

function harts(project: Project | undefined): number {
  if (!project) return DEFAULT_HARTS;
  const text = project.qemuOption('-smp') ?? project.makefile.expand('$(CPUS)');
  const count = Number(/^\s*(?:cpus=)?(\d+)/.exec(text)?.[1] ?? 1);
  return Math.min(Math.max(count, 1), MAX_HARTS);
}

/** The driver's source overrides the Makefile, since it works with only one virtio version. */
function virtio(project: Project | undefined, files: Files): BoardSettings['virtio'] {
  const driver = String(files.get(locate('virtio_disk.c', files) ?? '') ?? '');
  const [legacy, modern] = [driver.includes('QUEUE_PFN'), driver.includes('QUEUE_DESC_LOW')];
  if (legacy !== modern) return legacy ? 'legacy' : 'modern';
  const forced = project?.qemuArguments.some((word) => /force-legacy=(false|off)/.test(word));
  return forced === false ? 'legacy' : 'modern';
}

/** `files` holds the sources and the compiled memory probe. Throws `BuildError`. */
export function boardOf(
  project: Project | undefined,
  files: Files,
  notes: Diagnostic[],
): BoardSettings {
  return {
    ramBytes: ramBytes(project, files, notes),
    harts: harts(project),
    virtio: virtio(project, files),
  };
}
