import type { DiskStep } from '../plan/plan.ts';
import { DISK_PROBE } from '../probes.ts';
import { nameOnDisk } from '../project.ts';
import { contentsOf, type Files } from '../sources.ts';
import { stripped } from './elf-image.ts';
import { makeDisk } from './mkfs.ts';

/** The disk that the Makefile's `mkfs` command asks for. Throws `BuildFault`. */
export function diskOf(step: DiskStep, files: Files): Buffer {
  return makeDisk(
    DISK_PROBE.read(files.get(step.format)),
    step.files.map((file) => ({
      name: nameOnDisk(file),
      bytes: stripped(contentsOf(file, files)),
    })),
  );
}
