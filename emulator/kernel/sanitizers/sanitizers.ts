import { FRAME_BYTES, type HartView, type Unhook } from '../../view.ts';
import type { Activity } from '../activity.ts';
import type { Traps } from '../traps.ts';
import { KernelEvent, Watcher } from '../watcher.ts';
import { AccessChecker, type SanitizedKernel, type Violation } from './access-checker.ts';
import { Sites } from './sites.ts';

/** Checks every access of the kernel, which makes it several times slower. */
export class Sanitizers extends Watcher<SanitizedKernel & { traps: Traps; activity: Activity }> {
  readonly violated = new KernelEvent<[hart: HartView, violation: Violation]>(this);
  private knownSites: Sites | undefined;

  /** Without that, it finds neither races nor lock orders. */
  get seesLocks(): boolean {
    return this.kernel.seesProcesses && this.sites.seesLocks;
  }

  protected override onReset(): void {
    this.restart();
  }

  protected start(): Unhook[] {
    const { kernel, seesLocks } = this;
    const { traps, activity } = kernel;
    const checker = new AccessChecker(kernel, this.sites, (hart, violation) => {
      if (seesLocks || (violation.kind !== 'race' && violation.kind !== 'lock-order'))
        this.violated.emit(hart, violation);
    });
    const { locks, translations } = checker;
    const noteBooted = (): void => {
      checker.hasBooted = true;
      translations.watchKernelTable();
    };
    const holdActivity = activity.hold();
    if (activity.hasBooted) noteBooted();
    return [
      holdActivity,
      kernel.machine.watchAccesses(checker),
      kernel.allocator.changed.listen((hart, change) => checker.onListChange(hart, change)),
      traps.fromUser.listen(
        ({ id }, reason) => reason === 'interrupt' && locks.setInterrupt(id, true),
      ),
      traps.fromKernel.listen(({ id }) => locks.setInterrupt(id, true)),
      traps.toKernel.listen(({ id }) => locks.setInterrupt(id, false)),
      traps.toUser.listen((hart) => {
        if (!checker.hasBooted) noteBooted();
        locks.leaveKernel(hart.id);
        if (translations.isStale) checker.checkTranslation(hart, Number(hart.pc));
      }),
      () => translations.stop(),
    ];
  }

  private get sites(): Sites {
    return (this.knownSites ??= new Sites(this.kernel.elf, this.kernel.imageFrames * FRAME_BYTES));
  }
}
