import { instructions } from '../inspect/code-scan.ts';
import { CSR } from '../inspect/csr-numbers.ts';
import { SHF_EXECINSTR } from '../inspect/elf.ts';
import { Activity } from './activity.ts';
import { Allocator } from './allocator.ts';
import { Blamer } from './blame.ts';
import { Budget, type Budgets, Cost } from './budget.ts';
import { codeEvent } from './code-watcher.ts';
import { Copies } from './copies.ts';
import { Counters } from './counters.ts';
import { Crashes } from './crashes.ts';
import { Design } from './design.ts';
import { Forks } from './forks.ts';
import { KernelState } from './kernel-state.ts';
import { Locks } from './locks.ts';
import { Pages } from './pages.ts';
import { Scanner } from './scanner.ts';
import { Stores } from './stores.ts';
import { Traps } from './traps.ts';

const SCANS_SAVED_UP = 2;

/**
 * The model of a running xv6, which all readers of one machine share. It never changes a run, and
 * sets no hook until something listens. Each part reads only the parts above it.
 *
 * Most parts remember what they saw, so they must see each instruction once and in order: for a
 * machine that travels in time, give the model its `LiveView`. `traps` and `allocator` need no past.
 */
export class KernelModel extends KernelState {
  private readonly budgets: Budgets = {
    stores: new Budget(this.machine),
    pages: new Budget(this.machine),
    scans: new Budget(this.machine, SCANS_SAVED_UP * Cost.frame * this.memory.frameCount),
  };

  readonly traps = new Traps(this.machine);
  readonly allocator = new Allocator(this);
  readonly locks = new Locks(this);
  readonly crashes = new Crashes(this);
  readonly copies = new Copies(this, this.traps);
  readonly activity = new Activity(this, this.traps);
  readonly blame = new Blamer(this, this.activity);
  readonly scanner = new Scanner(this, this.activity, this.budgets);
  readonly stores = new Stores(
    this,
    this.activity,
    this.allocator,
    this.scanner,
    this.budgets.stores,
  );
  readonly pages = new Pages(this, this.activity, this.stores, this.budgets.pages);
  readonly forks = new Forks(this, this.activity, this.stores, this.budgets.pages);
  readonly design = new Design(this, this.scanner, this.forks, this.locks);
  readonly counters = new Counters(
    this,
    this.activity,
    this.scanner,
    this.stores,
    this.forks,
    this.locks,
    this.design,
  );

  /** The kernel's `exit` is entered. A process that is killed gets here with no system call. */
  readonly exiting = codeEvent(this, () => {
    const exit = this.elf.symbol('kexit') ?? this.elf.symbol('exit');
    return exit ? [exit.address] : [];
  });

  /** The kernel is about to read `stval`, the address of a fault. */
  readonly readingStval = codeEvent(this, () =>
    this.elf.sections
      .filter(({ flags }) => flags & SHF_EXECINSTR)
      .flatMap(({ address, size }) => [...instructions(this.elf, address, address + size)])
      .filter(([, { meaning, imm }]) => meaning.kind === 'csr' && imm === CSR.stval)
      .map(([address]) => address),
  );

  /** Follows every store, fault and fork from now on, however much that slows the machine. */
  beThorough(): void {
    this.budgets.stores.makeUnlimited();
    this.budgets.pages.makeUnlimited();
  }

  /** Call between slices of a run. A kernel that is stuck takes no traps, so no hook can tell. */
  poll(): void {
    this.crashes.poll();
    this.locks.poll();
    this.scanner.poll();
  }
}
