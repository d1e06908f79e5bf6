import { USER } from '../cpu/architecture.ts';
import type { Load } from '../debugger-hooks.ts';
import { NO_FRAME, pageOf } from '../inspect/guest-memory.ts';
import { FRAME_BYTES, type HartView, type Store, type Unhook, unhookAll } from '../view.ts';
import type { History } from './history/history.ts';
import type { CodePoint, Target } from './target.ts';

/** Memory to watch: physical, or as the process `pid` sees it, whichever frames then hold it. */
export interface Span {
  readonly address: number;
  readonly length: number;
  readonly pid?: number;
}

type Hook<Access> = (hart: HartView, access: Access, address: number) => void;

/** Far more than there are harts, so a frame in use is never the one forgotten. */
const MAX_FRAMES = 64;
/** Each page of a user program's variable is looked up at each of its traps. */
const MAX_MOVING_BYTES = 64 * FRAME_BYTES;

/**
 * What to watch for some bytes seen through a page table. `pid` is that of a user program's process,
 * or 0 for the kernel, whose mappings do not move. Undefined if they are not in RAM, or too many.
 */
export function spanOf(
  { memory }: Target,
  root: number,
  pid: number,
  address: number,
  length: number,
): Span | undefined {
  const physical = memory.translate(root, address);
  if (physical === null || length < 1 || !memory.contains(physical)) return undefined;
  if (pid !== 0) return length <= MAX_MOVING_BYTES ? { address, length, pid } : undefined;
  return memory.contains(physical, length) ? { address: physical, length } : undefined;
}

/**
 * Hooks on virtual addresses. The machine's are on physical ones, and a user program lands in other
 * frames at each `exec`, so they are installed again whenever a hart returns to user mode.
 */
export class VirtualHooks {
  constructor(
    private readonly target: Target,
    private readonly history: History,
  ) {}

  /** Called before an instruction of the kernel or of one user program. */
  onCode({ program, address }: CodePoint, hook: (hart: HartView) => void): Unhook {
    const { target } = this;
    if (program === target.kernel) return this.onPhysical(address, hook);
    return this.onVirtual(address, (hart) => {
      if (target.holds(target.rootOf(hart), program)) hook(hart);
    });
  }

  /** Called before the instruction at a virtual address, in every process. */
  onVirtual(address: number, hook: (hart: HartView) => void): Unhook {
    const { target } = this;
    const placed = new Map<number, Unhook>();
    const onlyThere = (hart: HartView): void => {
      if (Number(hart.pc) === address) hook(hart);
    };
    const stop = this.follow((hart) => {
      const root = target.rootOf(hart);
      const physical = root === NO_FRAME ? null : target.memory.translate(root, address);
      if (physical === null) return;
      const unhook = placed.get(physical) ?? this.onPhysical(physical, onlyThere);
      placed.delete(physical);
      placed.set(physical, unhook);
      if (placed.size <= MAX_FRAMES) return;
      const [[oldest, remove]] = placed;
      placed.delete(oldest);
      remove();
    });
    return () => unhookAll([stop, ...placed.values()])();
  }

  /** No instruction can be outside RAM or at an odd address, so a hook there is never called. */
  onPhysical(address: number, hook: (hart: HartView) => void): Unhook {
    const { machine, memory } = this.target;
    const possible = address % 2 === 0 && memory.contains(address, 2);
    return possible ? machine.onExecute(address, hook) : () => undefined;
  }

  /** The hook is also given the span's own address for the first byte that the store touches. */
  onStore(span: Span, hook: Hook<Store>): Unhook {
    return this.onAccess(span, hook, (...watch) => this.target.machine.onStore(...watch));
  }

  onLoad(span: Span, hook: Hook<Load>): Unhook {
    const { debuggerHooks } = this.target.machine;
    return this.onAccess(span, hook, (...watch) => debuggerHooks.onLoad(...watch));
  }

  private onAccess<Access extends Load>(
    span: Span,
    hook: Hook<Access>,
    watch: (start: number, size: number, hook: (hart: HartView, access: Access) => void) => Unhook,
  ): Unhook {
    const { machine, memory } = this.target;
    const { address, length, pid } = span;
    if (pid === undefined) {
      return watch(address, length, (hart, access) =>
        hook(hart, access, Math.max(address, access.address)),
      );
    }
    const unhooks: Unhook[] = [];
    for (let next = address; next < address + length;) {
      const start = next;
      next = Math.min(address + length, pageOf(start) + FRAME_BYTES);
      const size = next - start;
      const locate = (): number | null => {
        const root = this.target.rootOfProcess(pid);
        return root === NO_FRAME ? null : memory.translate(root, start);
      };
      let placed: { physical: number | null; unhook?: Unhook } = { physical: null };
      const install = (physical: number | null): void => {
        if (physical === placed.physical) return;
        placed.unhook?.();
        placed = { physical };
        if (physical === null) return;
        placed.unhook = watch(physical, size, (hart, access) => {
          // The frame may have gone to another process since.
          if (locate() === physical)
            hook(hart, access, start + Math.max(0, access.address - physical));
        });
      };
      install(locate());
      unhooks.push(
        this.history.onRestore.add(() => install(locate())),
        machine.onTrapReturn((hart) => {
          if (hart.privilege === USER && this.target.pidOn(hart) === pid)
            install(memory.translate(this.target.rootOf(hart), start));
        }),
        () => placed.unhook?.(),
      );
    }
    return unhookAll(unhooks);
  }

  /** Calls `install` for each hart now, and whenever a hart may be in another address space. */
  private follow(install: (hart: HartView) => void): Unhook {
    const { machine } = this.target;
    const installAll = (): void => machine.harts.forEach((hart) => install(hart));
    installAll();
    return unhookAll([
      this.history.onRestore.add(installAll),
      machine.onTrapReturn((hart) => {
        if (hart.privilege === USER) install(hart);
      }),
    ]);
  }
}
