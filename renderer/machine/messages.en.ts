import type { MachineStatus } from '../../electron/protocol/machine.ts';
import { plural } from '../core/ui/format.ts';

export const english = {
  controls: 'Machine',
  run: 'Run',
  runHint: 'Save, build and boot',
  pause: 'Pause',
  resume: 'Resume',
  harts: 'Harts',
  hartsHint:
    'How many processor cores the machine has. A change takes effect at the next Run or Reboot.',
  hartsFromTree: 'Harts: as in Makefile',
  hartCount: (count: number) => plural(count, 'hart'),
  states: {
    stopped: 'Stopped',
    building: 'Building',
    running: 'Running',
    paused: 'Paused',
    crashed: 'Crashed',
  } satisfies Record<MachineStatus['state'], string>,
  hardware: (harts: number, memory: string) => `${plural(harts, 'hart')}, ${memory}`,
  failed: (reason: string) => `The emulator stopped. ${reason}`,
  backtrace: 'Backtrace',
  calls: 'Calls, innermost first',
  explainCrash: 'Why it crashed',
  noCrash: 'The kernel has not crashed',
  noCrashHint: 'After a panic or a trap in the kernel, the calls that led to it are listed here.',
  crashedOn: (hart: number) => `on hart ${hart}`,
  noCalls: 'The stack could not be read',
  unknownFunction: 'unknown function',
};
