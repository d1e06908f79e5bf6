/** Tells why an exception in user mode was the program's end. */

import { Cause, Pte } from '../../cpu/architecture.ts';
import { pageOf } from '../../inspect/guest-memory.ts';
import { MARK_BITS } from '../../kernel/cow-marks.ts';
import type { KernelModel } from '../../kernel/model.ts';
import type { ProcessRecord } from '../../kernel/process-table.ts';
import { pageAccessOf } from '../../kernel/traps.ts';
import { FRAME_BYTES, type Trap } from '../../view.ts';
import type { ProgramFault } from '../bug-facts.ts';

const FLOATING_OPCODES = [0x07, 0x27, 0x43, 0x47, 0x4b, 0x4f, 0x53];
/** A store this near to 0 is to a member of a null pointer, more likely than to code. */
const MAX_MEMBER_OFFSET = 512;
/** A program's code and data are far smaller than this. */
const MAX_GUARD_ADDRESS = 1 << 26;

export function isFloatingPoint(word: number): boolean {
  // Compressed: `c.fld`, `c.fsd` and their forms for the stack.
  if ((word & 3) !== 3) return (word & 0x6001) === 0x2000;
  return FLOATING_OPCODES.includes(word & 0x7f);
}

/** Whether a mapping now allows the access that faulted. */
export function allows(mapping: number, trap: Trap): boolean {
  const access = pageAccessOf(trap);
  const needed = Pte.U | (access === 'fetch' ? Pte.X : access === 'load' ? Pte.R : Pte.W);
  return access !== undefined && (mapping & needed) === needed;
}

/** The page below a program's stack, which is mapped but not for user mode. */
export function guardPageOf(
  { memory, threads }: KernelModel,
  process: ProcessRecord,
): number | undefined {
  const end = Math.min(threads.read('proc', process.address, 'sz'), MAX_GUARD_ADDRESS);
  for (let page = 0; page < end; page += FRAME_BYTES)
    if ((memory.mapping(process.root, page) & (Pte.V | Pte.U)) === Pte.V) return page;
  return undefined;
}

/** `sp` is the program's. */
export function classifyFault(
  kernel: KernelModel,
  process: ProcessRecord,
  trap: Trap,
  { sp, stackPages }: { sp: bigint; stackPages: number },
): ProgramFault {
  const access = pageAccessOf(trap);
  const address = trap.tval;
  if (trap.cause === Cause.illegalInstruction)
    return { problem: isFloatingPoint(Number(address)) ? 'floating-point' : 'illegal' };
  if (!access) return { problem: 'other', cause: trap.cause };

  // A large frame takes `sp` below 0.
  const [at, top] = [address, sp].map((each) => Number(BigInt.asIntN(64, each)));
  const bottom = (guardPageOf(kernel, process) ?? -Infinity) + FRAME_BYTES;
  if (access !== 'fetch' && at < bottom && at >= top)
    return { problem: 'stack', access, address, stackPages };
  if (at >= 0 && at < MAX_MEMBER_OFFSET && access === 'store')
    return { problem: 'null', access, address };
  const mapping = kernel.memory.mapping(process.root, at);
  const isOutside =
    address >= kernel.threads.read('proc', process.address, 'sz') ||
    (mapping & (Pte.V | Pte.U)) === Pte.V;
  if (access === 'fetch' && (isOutside || mapping & Pte.V))
    return { problem: 'not-code', access, address };
  if (isOutside) return { problem: 'outside', access, address };
  const isReadOnly =
    mapping & Pte.X || kernel.activity.inheritedBy(process).readOnly.has(pageOf(at));
  return {
    problem: isReadOnly && !(mapping & MARK_BITS) ? 'read-only' : 'refused',
    access,
    address,
  };
}
