/** Findings, and the state of a run that was cut short, as text and as JSON. */
import type { StackFrame } from '../../emulator/inspect/backtrace.ts';
import type { ProcessRef } from '../../emulator/kernel/process-table.ts';
import type { Party } from '../../emulator/rules/bug-facts.ts';
import type {
  HartReport,
  ProcessReport,
  ThreadReport,
} from '../../emulator/rules/hangs/thread-report.ts';
import { messages } from '../host/explain/bugs/messages.ts';
import { hintFor } from '../host/explain/findings.ts';
import type { Finding } from '../protocol/checks.ts';

/** A recursion that overflowed its stack has hundreds. */
const MAX_CALLS = 16;

function locationOf({ address, file, line }: StackFrame): string {
  return file === null ? address : [file, line].filter((part) => part !== null).join(':');
}

export function formatCalls(
  calls: readonly StackFrame[],
  indent: string,
  max = Infinity,
): string[] {
  const lines = calls.map((call) => `${indent}at ${call.function ?? '?'} (${locationOf(call)})`);
  return lines.length > max ? [...lines.slice(0, max - 1), `${indent}…`] : lines;
}

function hintsOf({ kind, cause, hintCount }: Finding): string[] {
  return Array.from({ length: hintCount }, (_, level) => hintFor(cause ?? kind, level) ?? '');
}

export function formatFinding(finding: Finding): string {
  const { source, title, information = false, others = [] } = finding;
  const lines = [
    `${source ? `${locationOf(source)}: ` : ''}${messages.heading(title, information)}`,
    `  ${finding.summary}`,
  ];
  if (information) return lines.join('\n');
  for (const { label, backtrace } of [{ label: messages.stack, ...finding }, ...others])
    if (backtrace.length > 0)
      lines.push(`  ${label}:`, ...formatCalls(backtrace, '    ', MAX_CALLS));
  lines.push(`  ${messages.why} ${finding.why}`);
  return [
    ...lines,
    ...hintsOf(finding).map((hint, level) => `  ${messages.hint(level + 1)} ${hint}`),
  ].join('\n');
}

/** An entry of the file that `--findings` writes. */
export function findingJson(finding: Finding): object {
  const placeOf = ({
    source,
    backtrace,
    instructions,
    hart,
  }: Omit<NonNullable<Finding['others']>[0], 'label'>): object => ({
    ...{
      function: source?.function ?? null,
      file: source?.file ?? null,
      line: source?.line ?? null,
    },
    ...{ backtrace, instructions, hart },
  });
  const { kind, cause = null, title, summary, why, processes, others = [] } = finding;
  return {
    ...{
      kind,
      cause,
      severity: finding.information ? 'information' : 'error',
      title,
      message: summary,
    },
    ...placeOf(finding),
    others: others.map((other) => ({ label: other.label, ...placeOf(other) })),
    ...{ processes, why, hints: hintsOf(finding) },
  };
}

const nameOf = (process: ProcessRef | null): string =>
  process ? `${process.name} (pid ${process.pid})` : '?';

function hartLine({ hart, doing, process, lock }: HartReport): string {
  if (lock) return messages.hartSpins(hart, lock);
  if (doing === 'idle') return messages.hartIdle(hart);
  if (doing === 'program') return messages.hartInProgram(hart, nameOf(process));
  return process ? messages.hartInKernel(hart, nameOf(process)) : messages.hartAlone(hart);
}

function processLine({ process, state, wait }: ProcessReport): string {
  if (!wait) return messages.processIs(nameOf(process), state);
  if (wait.what === 'lock' || wait.what === 'other')
    return messages.sleepsOn(nameOf(process), wait.name);
  return messages.waitsFor[wait.what](nameOf(process));
}

export function formatThreads({ harts, processes }: ThreadReport): string {
  const line = (text: string, ...places: (Party | null)[]): string => {
    const sources = places.flatMap((place) => place?.source ?? []);
    return `  ${[text, ...formatCalls(sources, '')].join(', ')}`;
  };
  return [
    ...harts.map((hart) => line(hartLine(hart), hart.doing === 'idle' ? null : hart.place)),
    ...processes.map((process) => line(processLine(process), process.place, process.inProgram)),
  ].join('\n');
}
