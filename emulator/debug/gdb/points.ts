import { USER } from '../../cpu/architecture.ts';
import { hex, hexDigits } from '../../hex.ts';
import { NO_FRAME } from '../../inspect/guest-memory.ts';
import { type HartView, type Unhook, unhookAll } from '../../view.ts';
import type { Debugger } from '../debugger.ts';
import type { Target } from '../target.ts';
import { spanOf, VirtualHooks } from '../virtual-hooks.ts';

/** By the number in a `Z` packet. The names are those of a stop reply. */
const KINDS = ['break', 'break', 'watch', 'rwatch', 'awatch'] as const;
const MAX_POINTS = 1024;

export interface Point {
  readonly type: number;
  readonly address: number;
  readonly length: number;
}

/** The kernel's own memory can be reached also while the hart is in user mode. */
export function rootFor(target: Target, hart: HartView, address: number): number {
  const root = target.rootOf(hart);
  return target.memory.translate(root, address) === null ? NO_FRAME : root;
}

const keyOf = ({ type, address, length }: Point): string => [type, address, length].join();

/** The breakpoints and watchpoints of one GDB. */
export class Points {
  private readonly all = new Map<string, Point & { readonly unhook: Unhook }>();

  constructor(private readonly debug: Debugger) {}

  /** `hart` gives a watchpoint its address space. False if the point cannot be set. */
  insert(point: Point, hart: HartView): boolean {
    if (this.all.has(keyOf(point))) return true;
    if (this.all.size === MAX_POINTS) return false;
    const unhook =
      KINDS[point.type] === 'break' ? this.breakAt(point.address) : this.watch(point, hart);
    if (unhook) this.all.set(keyOf(point), { ...point, unhook });
    return unhook !== undefined;
  }

  remove(point: Point): void {
    this.all.get(keyOf(point))?.unhook();
    this.all.delete(keyOf(point));
  }

  clear(): void {
    for (const point of this.all.values()) this.remove(point);
  }

  /** The part of a stop reply that names a watched address. */
  describeHit(touched: number): string {
    const kinds = [...this.all.values()]
      .filter(({ address, length }) => touched >= address && touched < address + length)
      .map(({ type }) => KINDS[type]);
    return `${kinds.find((kind) => kind !== 'break') ?? 'watch'}:${hexDigits(touched)};`;
  }

  /** A function that GDB calls returns to a breakpoint on the stack, where nothing can execute. */
  private breakAt(address: number): Unhook {
    const { triggers, target } = this.debug;
    return unhookAll([
      triggers.breakAt(address),
      triggers.breakWhen((hit) => target.machine.debuggerHooks.onUnfetchable(address, hit)),
    ]);
  }

  private watch({ type, address, length }: Point, hart: HartView): Unhook | undefined {
    const { target, triggers, history } = this.debug;
    const root = rootFor(target, hart, address);
    const pid = hart.privilege === USER && root !== NO_FRAME ? target.pidOn(hart) : 0;
    const span = spanOf(target, root, pid, address, length);
    if (!span) return undefined;
    const onStores = (): Unhook =>
      triggers.watch({ ...span, shownAs: address, label: () => hex(address) });
    const onLoads = (): Unhook =>
      triggers.breakWhen((hit) =>
        new VirtualHooks(target, history).onLoad(span, (reader, _load, touched) =>
          hit(reader, { address: touched - span.address + address }),
        ),
      );
    if (KINDS[type] === 'awatch') return unhookAll([onStores(), onLoads()]);
    return KINDS[type] === 'watch' ? onStores() : onLoads();
  }
}
