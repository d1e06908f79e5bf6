import { hex } from '../../../emulator/hex.ts';
import type { Crash as EmulatorCrash, CrashFacts } from '../../../emulator/kernel/crashes.ts';
import type { Trap } from '../../../emulator/view.ts';
import type { Crash } from '../../protocol/machine.ts';
import { translated } from '../platform/language.ts';
import { crashes as english } from './inspector.en.ts';
import { crashes as persian } from './inspector.fa.ts';

const current = translated(english, persian);

export function describeTrap(
  { cause, interrupt, tval }: Omit<Trap, 'to'>,
  messages = current,
): string {
  if (interrupt) return messages.interrupts.at(cause >> 2) ?? messages.otherInterrupt;
  return (
    messages.exceptions[cause]?.replace('@', messages.address(hex(tval))) ??
    messages.otherException(cause)
  );
}

function describeEnd(end: CrashFacts['end'], messages: typeof current): string {
  if ('panic' in end) return `panic: ${end.panic}`;
  if ('unsupported' in end) return messages.unsupported[end.unsupported.kind](end.unsupported.name);
  return end.vector === 0n
    ? messages.noHandler(end.register)
    : messages.helplessHandler(hex(end.vector));
}

export function describeCrash(
  { end, trap, stackOverflowed }: CrashFacts,
  messages = current,
): Pick<Crash, 'message' | 'cause'> {
  const cause = trap && describeTrap(trap, messages);
  return {
    message: describeEnd(end, messages),
    cause: cause && stackOverflowed ? messages.stackOverflow(cause) : cause,
  };
}

export function explainCrash({ facts, hart, backtrace }: EmulatorCrash): Crash {
  const crash = { ...describeCrash(facts), hart, backtrace };
  return 'unsupported' in facts.end
    ? { ...crash, cause: current.labLimit, isLabLimit: true }
    : crash;
}
