import type {
  Breakpoint,
  DebugState,
  PlacedBreakpoint,
  StopOn,
  Watch,
} from '../../protocol/debug.ts';
import type { Emit } from '../platform/connection.ts';
import type { TriggerSettings } from './guest.ts';

/** What the user has asked to stop at. Kept by the host, since it outlives the machine's thread. */
export class DebugSettings {
  private breakpoints: readonly Breakpoint[] = [];
  private actualLines: readonly (number | null)[] = [];
  private stopOn: StopOn = { cowFault: false, panic: false, finding: false };
  private watches: Watch[] = [];
  private origin: DebugState['origin'] = null;

  constructor(private readonly emit: Emit) {}

  get triggers(): TriggerSettings {
    return { breakpoints: this.breakpoints, stopOn: this.stopOn };
  }

  get state(): Omit<DebugState, 'status'> {
    const { stopOn, watches, origin } = this;
    const breakpoints = this.breakpoints.map((breakpoint, index): PlacedBreakpoint => ({
      ...breakpoint,
      actualLine: this.actualLines.at(index) ?? null,
    }));
    return { breakpoints, stopOn, watches, origin };
  }

  /** The window is notified later, by `placed`. */
  change({ breakpoints, stopOn }: { breakpoints?: Breakpoint[]; stopOn?: Partial<StopOn> }): void {
    if (breakpoints) [this.breakpoints, this.actualLines] = [breakpoints, []];
    const { cowFault, panic, finding } = this.stopOn;
    this.stopOn = {
      cowFault: stopOn?.cowFault ?? cowFault,
      panic: stopOn?.panic ?? panic,
      finding: stopOn?.finding ?? finding,
    };
  }

  /** Ignores the lines if the breakpoints have been replaced in the meantime. */
  placed({ breakpoints }: TriggerSettings, lines: readonly (number | null)[]): void {
    if (breakpoints === this.breakpoints) this.actualLines = lines;
    this.announce();
  }

  setWatches(change: (watches: Watch[]) => Watch[]): void {
    this.watches = change(this.watches);
    this.announce();
  }

  relabel(labelled: readonly Watch[]): void {
    this.watches = this.watches.map((old) => labelled.find(({ id }) => id === old.id) ?? old);
  }

  /** Another machine has booted, or the last one is gone. */
  machineChanged(origin: DebugState['origin']): void {
    this.origin = origin;
    this.actualLines = [];
    this.setWatches(() => []);
  }

  private announce(): void {
    this.emit('debug.changed', this.state);
  }
}
