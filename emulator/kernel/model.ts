import { Activity } from './activity.ts';
import { Allocator } from './allocator.ts';
import { Blamer } from './blame.ts';
import { Budget, type Budgets, Cost } from './budget.ts';
import { Copies } from './copies.ts';
import { Counters } from './counters.ts';
import { Crashes } from './crashes.ts';
import { Design } from './design.ts';
import { Forks } from './forks.ts';
import { KernelState } from './kernel-state.ts';
import { Locks } from './locks.ts';
import { Disk, Exits } from './milestones.ts';
import { Pages } from './pages.ts';
import { Calls } from './processor/calls.ts';
import { GuestTime } from './processor/guest-time.ts';
import { LockUse } from './processor/lock-use.ts';
import { Scheduling } from './processor/scheduling.ts';
import { Sanitizers } from './sanitizers/sanitizers.ts';
import { Scanner } from './scanner.ts';
import { SharedFrames } from './shared-frames.ts';
import { Stacks } from './stacks.ts';
import { Stalls } from './stalls.ts';
import { Stores } from './stores.ts';
import { Threads } from './threads.ts';
import { Traps } from './traps.ts';
import { Variables } from './variables.ts';

const SCANS_SAVED_UP = 2;

/**
 * The model of a running xv6, which all readers of one machine share. It never changes a run, and
 * sets no hook until something listens. Each part reads only the parts above it.
 *
 * Most parts remember what they saw, so they must see each instruction once and in order: for a
 * machine that travels in time, give the model its `LiveView`. `traps` and `allocator` need no past.
 */
export class KernelModel extends KernelState {
  readonly budgets: Budgets = {
    stores: new Budget(this.machine),
    pages: new Budget(this.machine),
    scans: new Budget(this.machine, SCANS_SAVED_UP * Cost.frame * this.memory.frameCount),
  };

  readonly variables = new Variables(this);
  readonly threads = new Threads(this);
  readonly traps = new Traps(this);
  readonly allocator = new Allocator(this);
  readonly locks = new Locks(this);
  readonly crashes = new Crashes(this);
  readonly stacks = new Stacks(this);
  readonly stalls = new Stalls(this);
  readonly disk = new Disk(this);
  readonly copies = new Copies(this);
  readonly activity = new Activity(this);
  readonly exits = new Exits(this);
  readonly time = new GuestTime(this);
  readonly scheduling = new Scheduling(this);
  readonly calls = new Calls(this);
  readonly lockUse = new LockUse(this);
  readonly blame = new Blamer(this);
  readonly scanner = new Scanner(this);
  readonly sanitizers = new Sanitizers(this);
  readonly stores = new Stores(this);
  readonly pages = new Pages(this);
  readonly forks = new Forks(this);
  readonly sharedFrames = new SharedFrames(this);
  readonly design = new Design(this);
  readonly counters = new Counters(this);

  /** Follows every store, fault and fork from now on, however much that slows the machine. */
  beThorough(): void {
    this.budgets.stores.makeUnlimited();
    this.budgets.pages.makeUnlimited();
  }

  /**
   * Call between slices of a run. A kernel that is stuck takes no traps, so no hook can tell.
   * `isStopped`: every hart is idle and no timer is set.
   */
  poll(isStopped = false): void {
    this.crashes.poll();
    this.locks.poll();
    this.stalls.poll(isStopped);
    this.scanner.poll();
  }
}
