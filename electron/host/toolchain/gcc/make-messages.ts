/** Parses GNU make's own messages. */
import type { Diagnostic } from '../../../protocol/build.ts';
import { hasError, parseDiagnostics } from '../core/diagnostics.ts';
import { diagnostic, type Origin } from '../core/errors.ts';
import { missingFileMessage } from '../plan/planner.ts';
import type { ToolResult } from '../core/run-tool.ts';
import type { Files } from '../core/sources.ts';
import { messages } from '../core/messages.ts';

const FAILED = /^\S*make\S*: \*\*\* \[(?:([^:]+):(\d+): |<builtin>: )?(.+)\] (.*)$/;
const NO_RULE = /^\S*make\S*: \*\*\* No rule to make target [`']([^']+)'/;
const STOPPED = /^([^:\s]+):(\d+): \*\*\* (.*?)(?: {2}Stop\.)?$/;

export function readMakeOutput(
  { status, output }: ToolResult,
  files: Files,
  originOf: (target: string) => Origin,
): { diagnostics: Diagnostic[]; failed: Set<string> } {
  const diagnostics = parseDiagnostics(output, files);
  const failed = new Set<string>();
  // A command may fail harmlessly, as one that starts with `-` does.
  if (status === 0) {
    return { diagnostics: diagnostics.filter(({ severity }) => severity !== 'error'), failed };
  }

  const lines = output
    .trim()
    .split(/\r?\n/)
    .map((line) => line.slice(0, 500));
  let unexplained: Diagnostic | undefined;
  lines.forEach((line, at) => {
    const [failure, noRule, stopped] = [FAILED, NO_RULE, STOPPED].map((form) => form.exec(line));
    if (noRule) {
      failed.add(noRule[1]);
      diagnostics.push(diagnostic('error', missingFileMessage(noRule[1]), originOf(noRule[1])));
    } else if (stopped) {
      const [, file, number, message] = stopped;
      diagnostics.push(diagnostic('error', message, { file, line: Number(number) }));
    } else if (failure) {
      const [, file, number, target, how] = failure;
      failed.add(target);
      const origin = files.has(file) ? { file, line: Number(number) } : originOf(target);
      const message = (): string => messages.targetFailed(target, how, lines[at - 1] ?? '');
      unexplained ??= diagnostic('error', message, origin);
    }
  });
  if (!hasError(diagnostics)) {
    const last = lines.at(-1);
    diagnostics.push(
      unexplained ??
        diagnostic('error', () => (last ? messages.makeFailed(last) : messages.makeKilled)),
    );
  }
  return { diagnostics, failed };
}
