/** The parts from which Persian sentences about processes, frames and code are made. */
import type { Blame } from '../../../emulator/kernel/blame.ts';
import type { Operation } from '../../../emulator/kernel/kernel-entry.ts';
import type { ProcessRef } from '../../../emulator/kernel/process-table.ts';
import { hex } from '../../../emulator/hex.ts';
import { isolated, ltr } from '../../protocol/language.ts';
import { persianNumber } from '../../protocol/digits.ts';
import { callerIn } from './catalogue.ts';

export const address = (value: number | bigint): string => ltr(hex(value));

export const list = (items: readonly string[]): string =>
  items.length < 2 ? items.join('') : `${items.slice(0, -1).join('، ')} و ${items.at(-1)}`;

const named = ({ name, pid }: ProcessRef): string =>
  name ? isolated(`${name} (pid ${pid})`) : ltr(`pid ${pid}`);

export const processName = (process: ProcessRef | undefined): string =>
  process ? `پردازه‌ی ${named(process)}` : 'یک پردازه';

export function processNames(processes: readonly ProcessRef[]): string {
  if (processes.length < 2) return processName(processes[0]);
  const names = processes.map(named);
  const more = `${persianNumber(names.length - 3)} پردازه‌ی دیگر`;
  return `پردازه‌های ${list(names.length > 4 ? [...names.slice(0, 3), more] : names)}`;
}

export const DURING: Record<Operation, string> = {
  fork: 'هنگام fork',
  'failed-fork': 'هنگام یک fork ناموفق',
  exit: 'هنگام exit',
  wait: 'هنگام wait',
  pipe: 'هنگام pipe',
  read: 'هنگام read',
  exec: 'هنگام exec',
  fstat: 'هنگام fstat',
  sbrk: 'هنگام sbrk',
  call: 'هنگام یک فراخوانی سیستمی',
  added: 'هنگام یک فراخوانی سیستمیِ افزوده‌شده',
  fault: 'هنگام نقص صفحه',
  interrupt: 'هنگام وقفه',
};

/**
 * A sentence that names the code to blame; empty if that was not seen. The location comes after
 * a colon, since inside a sentence it would put the verb too far from its subject.
 */
export function sourceSentence(label: string, blame: Blame | null): string {
  if (!blame?.source) return '';
  const { source, operation } = blame;
  const position = source.file ? ` (${source.file}${source.line ? `:${source.line}` : ''})` : '';
  const caller = callerIn(blame);
  const parts = [
    ltr(`${source.function ?? source.address}${position}`),
    caller && `فراخوانده از ${ltr(caller)}`,
    operation && operation !== caller && DURING[operation],
  ];
  return ` ${label}: ${parts.filter(Boolean).join('، ')}.`;
}
