/**
 * The limits on a container's memory and processes. They need cgroups, which a rootless engine may
 * not have. It then either refuses to start the container, or starts it without them.
 */
import { LIMITS } from '../core/limits.ts';
import type { ToolResult } from '../core/run-tool.ts';

const OPTIONS = [`--memory=${LIMITS.toolMemoryBytes}`, `--pids-limit=${LIMITS.containerProcesses}`];

const STARTED = 'xv6lab-started';

/** Begins a container's script. Where the engine set no limits, it sets the shell's weaker ones. */
export const START_SCRIPT = `export PATH=/usr/bin:/bin LC_ALL=C
set_to() { cat /sys/fs/cgroup/$2 /sys/fs/cgroup/$3 2>/dev/null | grep -qx $1; }
if set_to ${LIMITS.toolMemoryBytes} memory.max memory/memory.limit_in_bytes &&
  set_to ${LIMITS.containerProcesses} pids.max pids/pids.max
then echo ${STARTED} >&2
else
  { ulimit -v ${LIMITS.toolMemoryBytes / 1024}; ulimit -p ${LIMITS.containerProcesses}; } 2>/dev/null
  echo ${STARTED} without limits >&2
fi`;

export function isStartLine(line: string): boolean {
  return line.startsWith(STARTED);
}

/** Whether the script began at all. Engines differ in the exit status that they fail with. */
export function hasStarted({ output }: ToolResult): boolean {
  return output.includes(STARTED);
}

const REFUSED = /cgroup|\bmemory\b|\bpids\b|resource limits/i;
const IGNORED = /limits? .*(ignored|discarded)|Limitation discarded/i;

/** Calls `start` with the engine's options for the limits, and again with none if it refuses them. */
export async function withLimits<Result extends ToolResult>(
  start: (options: readonly string[]) => Promise<Result>,
): Promise<Result & { readonly limited: boolean }> {
  const first = await start(OPTIONS);
  if (!hasStarted(first) && REFUSED.test(first.output))
    return { ...(await start([])), limited: false };
  const [fromEngine, fromScript = ''] = first.output.split(STARTED, 2);
  return { ...first, limited: !IGNORED.test(fromEngine) && !fromScript.startsWith(' without') };
}
