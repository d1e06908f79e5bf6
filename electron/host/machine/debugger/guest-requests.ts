import type { Coroutine } from '../../../../emulator/debug/history/history.ts';
import { type Call, stackOf } from '../../../../emulator/debug/stack.ts';
import { FrameHistoryFinder } from '../../../../emulator/debug/timeline/frame-history.ts';
import { evaluate } from '../../../../emulator/debug/values/expression.ts';
import { Names } from '../../../../emulator/debug/values/names.ts';
import { hex } from '../../../../emulator/hex.ts';
import { stackFrame } from '../../../../emulator/inspect/backtrace.ts';
import { CSR } from '../../../../emulator/inspect/csr-numbers.ts';
import { NO_FRAME } from '../../../../emulator/inspect/guest-memory.ts';
import type { Unhook } from '../../../../emulator/view.ts';
import { MAX_WATCHES } from '../../../protocol/debug-constants.ts';
import type {
  DEBUG_REQUESTS,
  DebugStatus,
  FaultWalk,
  Scope,
  Watch,
  WriteTarget,
} from '../../../protocol/debug.ts';
import { LabError } from '../../../protocol/errors.ts';
import type { Params, Result } from '../../../protocol/api.ts';
import { explainEvent, explainFrameHistory } from '../../explain/timeline.ts';
import type { LazyText } from '../../platform/language.ts';
import type { Driver } from '../driver.ts';
import type { RecordedMachine } from '../recorded-machine.ts';
import { describeRegisters, describeWalk, disassembleAround } from './hardware.ts';
import { callFrame, callsOn, hartOf } from './stops.ts';
import { describeChildren, describeVariable } from './variables.ts';
import { messages } from '../messages.ts';
import { locate, requireFrame, requireRoot } from './write-targets.ts';

/** The debugger's requests that need the machine, and so are answered on its thread. */
export type GuestRequestName = Exclude<
  keyof typeof DEBUG_REQUESTS,
  `recording.${string}` | `debug.${'state' | 'setBreakpoints' | 'setStopOn' | 'source'}`
>;

export interface GuestRequest<Name extends GuestRequestName = GuestRequestName> {
  readonly name: Name;
  readonly params: Params<Name>;
}

type MoveName = `debug.${'step' | 'continueBackwards' | 'goTo' | 'lastWrite'}`;
type TimelineName = `debug.${'timeline' | 'events' | 'fault' | 'frameHistory'}`;

type Answers = {
  [Name in GuestRequestName]: (params: Params<Name>) => Result<Name> | Promise<Result<Name>>;
};

export class GuestRequests {
  private readonly answers: Answers;
  private readonly watches = new Map<number, { label: LazyText; unhook: Unhook }>();
  private nextWatch = 0;

  constructor(
    private readonly run: RecordedMachine,
    private readonly driver: Driver,
    private readonly status: () => DebugStatus,
  ) {
    this.answers = { ...this.moves(), ...this.stateQueries(), ...this.timelineQueries() };
  }

  async answer({ name, params }: GuestRequest): Promise<unknown> {
    return this.answers[name](params as never);
  }

  listWatches(): Watch[] {
    return [...this.watches].map(([id, { label }]) => ({ id, label: label() }));
  }

  private moves(): Pick<Answers, MoveName> {
    const { debug, target } = this.run;
    const move = async (kind: 'step' | 'jump', begin: () => void): Promise<DebugStatus> => {
      await this.driver.start(kind, begin);
      return this.status();
    };
    return {
      'debug.step': ({ backwards, ...request }) => {
        hartOf(target, request.hart);
        return move(backwards ? 'jump' : 'step', () => debug.step(request, backwards));
      },
      'debug.continueBackwards': () => move('jump', () => debug.continueBackwards()),
      'debug.goTo': ({ at, hart }) => {
        hartOf(target, hart ?? 0);
        return move('jump', () => debug.goTo(at, { hart }));
      },
      'debug.lastWrite': async ({ target: what }) => {
        const watched = await this.driver.whenStable(() => this.locate(what));
        return move('jump', () => debug.lastWrite(watched));
      },
    };
  }

  private stateQueries(): Omit<Answers, MoveName | TimelineName> {
    const { debug, target } = this.run;
    const stable =
      <Given, Answer>(read: (params: Given) => Answer) =>
      (params: Given): Promise<Answer> =>
        this.driver.whenStable(() => read(params));
    return {
      'debug.watch': stable(({ target: what }) => this.watch(what)),
      'debug.unwatch': ({ id }) => {
        this.watches.get(id)?.unhook();
        this.watches.delete(id);
        return {};
      },
      'debug.stack': stable(({ hart }) => callsOn(target, hart, debug.halt).map(callFrame)),
      'debug.variables': stable(({ scope, group }) => {
        const names = this.namesIn(scope);
        return names[group]().map((each) =>
          describeVariable({ ...each, expression: each.name }, names),
        );
      }),
      'debug.children': stable(({ scope, expression, start }) => {
        const names = this.namesIn(scope);
        return describeChildren(expression, evaluate(expression, names), start, names);
      }),
      'debug.evaluate': stable(({ scope, expression }) => {
        const names = this.namesIn(scope);
        const value = evaluate(expression, names);
        return describeVariable({ name: expression, expression, value }, names);
      }),
      'debug.registers': stable(({ hart }) => describeRegisters(target, hartOf(target, hart))),
      'debug.disassemble': stable(({ scope }) => disassembleAround(target, this.callIn(scope))),
      'debug.memory': stable(({ scope, address, length }) => {
        const space = scope ? this.namesIn(scope).memory : target.memory.through(NO_FRAME);
        const start = Number(address);
        return Array.from({ length }, (_, index) => space.bytes(start + index, 1)?.[0] ?? null);
      }),
      'debug.walk': stable(({ pid, virtualAddress }) =>
        describeWalk(target.memory, requireRoot(target, pid), virtualAddress),
      ),
    };
  }

  private timelineQueries(): Pick<Answers, TimelineName> {
    const { timeline, history, target } = this.run;
    return {
      'debug.timeline': ({ from, to: end, columns }) => {
        const to = Math.max(from, end ?? history.present);
        const density = timeline.density(from, to, columns);
        return { from, to, density, samples: timeline.plot(from, to, columns) };
      },
      'debug.events': ({ from, to, kinds, start, limit }) => {
        const { events, total } = timeline.list(from, to ?? history.present, kinds, start, limit);
        return { events: events.map(explainEvent), total };
      },
      'debug.fault': ({ at }) => {
        const fault = timeline.faultAt(at);
        if (!fault) throw new LabError('not-found', messages.noFault(at));
        return this.driver.explore('fault', () =>
          this.walkFault({ ...fault, event: explainEvent(fault.event) }),
        );
      },
      'debug.frameHistory': ({ frame }) => {
        requireFrame(target, frame);
        return this.driver.explore('frameHistory', function* () {
          return explainFrameHistory(
            yield* new FrameHistoryFinder(target, history, timeline, frame).find(),
          );
        });
      },
    };
  }

  private *walkFault(fault: Pick<FaultWalk, 'event' | 'resumedAt'>): Coroutine<FaultWalk> {
    const { history, target } = this.run;
    const { event, resumedAt } = fault;
    const hart = hartOf(target, event.hart);
    yield* history.seek(event.at);
    const root = target.rootOf(hart);
    const page = event.page?.virtualAddress ?? 0;
    const location = stackFrame(stackOf(target, hart)[0]);
    const before = describeWalk(target.memory, root, page);
    yield* history.seek(event.at + 1);
    const address = hex(hart.csr(CSR.stval));
    yield* history.seek(resumedAt);
    return { ...fault, location, address, before, after: describeWalk(target.memory, root, page) };
  }

  private callIn({ hart, frame }: Scope): Call {
    const call = callsOn(this.run.target, hart, this.run.debug.halt).at(frame);
    if (!call) throw new LabError('invalid', messages.noCall(hart, frame));
    return call;
  }

  private namesIn(scope: Scope): Names {
    const { target } = this.run;
    return new Names(target, hartOf(target, scope.hart), this.callIn(scope));
  }

  private locate(what: WriteTarget): ReturnType<typeof locate> {
    return locate(what, this.run, (scope) => this.namesIn(scope));
  }

  private watch(what: WriteTarget): Watch {
    if (this.watches.size === MAX_WATCHES)
      throw new LabError('too-large', messages.tooManyWatches(MAX_WATCHES));
    const watched = this.locate(what);
    const id = this.nextWatch++;
    const { label } = watched;
    this.watches.set(id, { label, unhook: this.run.debug.triggers.watch(watched) });
    return { id, label: label() };
  }
}
