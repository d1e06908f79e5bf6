import type { Unsupported } from '../../../../emulator/view.ts';

/** Ends a check whose kernel needs something that the machine lacks. Such a run proves nothing. */
export class LabLimit extends Error {
  constructor(readonly unsupported: Unsupported) {
    super(`The machine lacks ${unsupported.name}.`);
  }
}
