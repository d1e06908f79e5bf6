import { spanOf } from '../../../../emulator/debug/virtual-hooks.ts';
import type { Target } from '../../../../emulator/debug/target.ts';
import type { Watched } from '../../../../emulator/debug/triggers.ts';
import { evaluate } from '../../../../emulator/debug/values/expression.ts';
import type { Names } from '../../../../emulator/debug/values/names.ts';
import { hex } from '../../../../emulator/hex.ts';
import { addressOf, NO_FRAME, pageOf } from '../../../../emulator/inspect/guest-memory.ts';
import { FRAME_BYTES } from '../../../../emulator/view.ts';
import type { Scope, WriteTarget } from '../../../protocol/debug.ts';
import { LabError } from '../../../protocol/errors.ts';
import { messages } from '../messages.ts';
import type { RecordedMachine } from '../recorded-machine.ts';

/** Every store to a watched doubleword leaves compiled code, so watching more is too slow. */
const MAX_WATCHED_BYTES = 256 * 1024;

type NamesIn = (scope: Scope) => Names;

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
export function locate(what: WriteTarget, run: RecordedMachine, namesIn: NamesIn): Watched {
  const watched = find(what, run, namesIn);
  if (watched.length > MAX_WATCHED_BYTES) refuse(messages.watchTooLarge(MAX_WATCHED_BYTES / 1024));
  return watched;
}

function find(what: WriteTarget, { target, model }: RecordedMachine, namesIn: NamesIn): Watched {
  const { memory } = target;
  switch (what.kind) {
    case 'frame': {
      requireFrame(target, what.frame);
      const address = addressOf(what.frame);
      return { address, length: FRAME_BYTES, label: () => messages.frameLabel(hex(address)) };
    }
    case 'counter': {
      requireFrame(target, what.frame);
      const { address, size } = model.counters.locate(what.frame) ?? refuse(messages.noCounter);
      const frame = hex(addressOf(what.frame));
      return { address, length: size, label: () => messages.counterLabel(frame) };
    }
    case 'pte': {
      const { pid, virtualAddress } = what;
      const entry = memory.walk(requireRoot(target, pid), virtualAddress).at(-1);
      if (entry?.level !== 0) refuse(messages.noLeafTable(pid, hex(virtualAddress)));
      const page = hex(pageOf(virtualAddress));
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
