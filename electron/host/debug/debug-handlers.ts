import path from 'node:path';
import { DEBUG_REQUESTS, type DebugStatus } from '../../protocol/debug.ts';
import { LabError } from '../../protocol/errors.ts';
import type { PROCESSOR_REQUESTS } from '../../protocol/processor.ts';
import type { Params, Result } from '../../protocol/api.ts';
import type { Handlers } from '../platform/connection.ts';
import { readKernel } from '../machine/boot.ts';
import type { Session } from '../machine/session.ts';
import { typedPath } from '../workspace/folders.ts';
import type { GuestRequestName } from '../machine/debugger/guest-requests.ts';
import { processorHandlers } from './processor-handlers.ts';
import { listRecordings, readRecording, writeRecording } from './recording-file.ts';
import { messages } from './messages.ts';

/** The host's answers to the debugger's requests. Most are passed on to the machine's thread. */
export function debugHandlers(
  session: Session,
): Pick<Handlers, keyof typeof DEBUG_REQUESTS | keyof typeof PROCESSOR_REQUESTS> {
  const { settings } = session;
  const passOn =
    <Name extends GuestRequestName>(name: Name) =>
    (params: Params<Name>): Promise<Result<Name>> =>
      session.machine().guest.call('debug', { name, params }) as Promise<Result<Name>>;
  const move =
    <Name extends GuestRequestName>(name: Name) =>
    (params: Params<Name>): Promise<Result<Name>> => {
      session.prepareToMove();
      return passOn(name)(params);
    };
  async function sendTriggers(): Promise<void> {
    const { triggers } = settings;
    settings.placed(triggers, (await session.guest?.callOrNull('setTriggers', triggers)) ?? []);
  }

  const passedOn = Object.keys(DEBUG_REQUESTS).map((name) => [
    name,
    passOn(name as GuestRequestName),
  ]);

  return {
    ...(Object.fromEntries(passedOn) as Pick<Handlers, GuestRequestName>),
    ...processorHandlers(session),
    'debug.state': async () => {
      const status = (await session.guest?.callOrNull('status')) ?? null;
      // The watches' labels may have been written in another language.
      settings.relabel((await session.guest?.callOrNull('watches')) ?? []);
      return { ...settings.state, status };
    },
    'debug.setBreakpoints': async ({ breakpoints }) => {
      settings.change({ breakpoints });
      await sendTriggers();
      return settings.state.breakpoints;
    },
    'debug.setStopOn': async (stopOn) => {
      settings.change({ stopOn });
      await sendTriggers();
      return settings.state.stopOn;
    },
    'debug.watch': async (params) => {
      const watch = await passOn('debug.watch')(params);
      settings.setWatches((watches) => [...watches, watch]);
      return watch;
    },
    'debug.unwatch': async (params) => {
      await passOn('debug.unwatch')(params);
      settings.setWatches((watches) => watches.filter(({ id }) => id !== params.id));
    },

    'debug.step': move('debug.step'),
    'debug.continueBackwards': move('debug.continueBackwards'),
    'debug.goTo': move('debug.goTo'),
    'debug.lastWrite': move('debug.lastWrite'),

    'debug.source': ({ path: file }) => session.machine().build.sources.get(file) ?? null,

    'recording.list': ({ path: folder }) => listRecordings(typedPath(folder)),
    'recording.save': ({ path: file }) => saveRecording(session, typedPath(file)),
    'recording.open': ({ path: file }) => openRecording(session, typedPath(file)),
  };
}

async function saveRecording(session: Session, file: string): Promise<Result<'recording.save'>> {
  const { guest, build } = session.machine();
  const replay = await guest.call('record');
  if (!replay) throw new LabError('conflict', messages.movedWhileSaving);
  const { kernel, disk, programs, sources } = build;
  const files = { kernel, disk, programs: Object.entries(programs), sources: [...sources] };
  return writeRecording(file, { ...files, ...replay });
}

async function openRecording(session: Session, file: string): Promise<DebugStatus> {
  const { kernel, disk, programs, sources, ...replay } = await readRecording(file);
  const title = path.basename(file);
  readKernel(kernel, messages.kernelIn(title));
  const build = { kernel, disk, programs: Object.fromEntries(programs), sources: new Map(sources) };
  return session.replay(build, replay, { kind: 'recording', title });
}
