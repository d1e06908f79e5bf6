import { type PROCESSOR_REQUESTS, TRACE_EXTENSION } from '../../protocol/processor.ts';
import type { Session } from '../machine/session.ts';
import type { Handlers } from '../platform/connection.ts';
import { typedPath } from '../workspace/folders.ts';

/** The host's answers about scheduling, system calls and locks. */
export function processorHandlers(
  session: Session,
): Pick<Handlers, keyof typeof PROCESSOR_REQUESTS> {
  return {
    'debug.chart': async (params) => (await session.trace().update('trace')).call('chart', params),
    'debug.slice': (params) => session.trace().service.call('slice', params),
    'debug.times': async (params) => (await session.trace().update('trace')).call('times', params),
    'debug.calls': async (params) => (await session.trace().update('trace')).call('calls', params),
    'debug.locks': async () => {
      const [service, busy] = await Promise.all([
        session.trace().update('locks'),
        session.machine().guest.call('busyLocks'),
      ]);
      return service.call('locks', busy);
    },
    'trace.save': async ({ path: typed }) => {
      const [file, suffix] = [typedPath(typed), `.${TRACE_EXTENSION}`];
      const path = file.toLowerCase().endsWith(suffix) ? file : file + suffix;
      const service = await session.trace().update('trace');
      return { path, byteCount: await service.call('save', path) };
    },
  };
}
