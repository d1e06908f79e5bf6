import type { DoctorItem } from '../../electron/protocol/build.ts';

export const english = {
  title: 'This computer',
  checking: 'Looking at what is installed…',
  again: 'Check again',
  done: 'Done',
  statuses: {
    ok: 'Ready',
    absent: 'Optional, not found',
    problem: 'Needs attention',
  } satisfies Record<DoctorItem['status'], string>,
};
