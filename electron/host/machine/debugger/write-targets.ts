import { spanOf } from '../../../../emulator/debug/virtual-hooks.ts';
import type { Target } from '../../../../emulator/debug/target.ts';
import type { Watched } from '../../../../emulator/debug/triggers.ts';
import { evaluate } from '../../../../emulator/debug/values/expression.ts';
import type { Names } from '../../../../emulator/debug/values/names.ts';
import { hex } from '../../../../emulator/hex.ts';
import { NO_FRAME } from '../../../../emulator/inspect/guest-memory.ts';
import { FRAME_BYTES, RAM_BASE } from '../../../../emulator/view.ts';
import type { Scope, WriteTarget } from '../../../protocol/debug.ts';
import { LabError } from '../../../protocol/errors.ts';
import { messages } from '../messages.ts';

/** Every store to a watched doubleword leaves compiled code, so watching more is too slow. */
const MAX_WATCHED_BYTES = 256 * 1024;

export interface TargetContext {
  readonly target: Target;
  namesIn(scope: Scope): Names;
  /** Where the kernel counts a frame's references, if that is known. */
  counterOf(frame: number): { address: number; size: number } | null;
}

function refuse(message: string): never {
  throw new LabError('invalid', message);
}

export function requireFrame({ memory }: Target, frame: number): void {
  if (frame >= memory.frameCount) refuse(messages.noFrame(frame, memory.frameCount));
}

export function requireRoot(target: Target, pid: number): number {
  const root = target.rootOfProcess(pid);
  return root === NO_FRAME ? refuse(messages.noPageTable(pid)) : root;
}

/** The memory that a target names at the machine's moment. */
export function locate(what: WriteTarget, context: TargetContext): Watched {
  const watched = find(what, context);
  if (watched.length > MAX_WATCHED_BYTES) refuse(messages.watchTooLarge(MAX_WATCHED_BYTES / 1024));
  return watched;
}

function find(what: WriteTarget, { target, namesIn, counterOf }: TargetContext): Watched {
  const { memory } = target;
  switch (what.kind) {
    case 'frame': {
      requireFrame(target, what.frame);
      const address = RAM_BASE + what.frame * FRAME_BYTES;
      return { address, length: FRAME_BYTES, label: () => messages.frameLabel(hex(address)) };
    }
    case 'counter': {
      requireFrame(target, what.frame);
      const { address, size } = counterOf(what.frame) ?? refuse(messages.noCounter);
      const frame = hex(RAM_BASE + what.frame * FRAME_BYTES);
      return { address, length: size, label: () => messages.counterLabel(frame) };
    }
    case 'pte': {
      const { pid, virtualAddress } = what;
      const entry = memory.walk(requireRoot(target, pid), virtualAddress).at(-1);
      if (entry?.level !== 0) refuse(messages.noLeafTable(pid, hex(virtualAddress)));
      const page = hex(virtualAddress - (virtualAddress % FRAME_BYTES));
      return { address: entry.address, length: 8, label: () => messages.pteLabel(page, pid) };
    }
    case 'physical': {
      const address = Number(what.address);
      if (!memory.contains(address, what.length)) refuse(messages.outsideRam(what.address));
      return { address, length: what.length, label: () => messages.memoryLabel(hex(address)) };
    }
    case 'variable': {
      const { expression, scope } = what;
      const label = (): string => expression;
      const names = namesIn(scope);
      const { address, type } = evaluate(expression, names);
      if (address === null) refuse(messages.notInMemory(expression));
      if (type.size > MAX_WATCHED_BYTES) return { address, length: type.size, label };
      const inKernel = names.call.program === target.kernel;
      const pid = inKernel ? 0 : target.pidOn(target.machine.harts[scope.hart]);
      const span = spanOf(target, names.root, pid, address, type.size);
      return { ...(span ?? refuse(messages.noSpan(expression))), label };
    }
  }
}
