import { hex } from '../../hex.ts';
import { HookList } from '../../hooks.ts';
import { unlessDamaged } from '../../inspect/byte-reader.ts';
import type { CType } from '../../inspect/dwarf/types.ts';
import type { KernelModel } from '../../kernel/model.ts';
import type { ProcessRef } from '../../kernel/process-table.ts';
import type { Call } from '../../kernel/processor/calls.ts';
import type { HartView } from '../../view.ts';
import {
  type CallContext,
  escaped,
  formatArgument,
  formatLong,
  isOutput,
} from './call-arguments.ts';
import { CallSignatures, type Parameter } from './call-signatures.ts';

/** A system call as text. It is filled in further when the call ends. */
export interface TracedCall {
  readonly process: ProcessRef;
  /** The moment and the hart of its `ecall`. */
  readonly at: number;
  readonly hart: number;
  /** In the guest's time. */
  readonly from: number;
  to: number | null;
  name: string;
  args: string;
  /** Null if it has not returned. */
  result: string | null;
}

const AS_FETCHED = { int: 'int', pointer: 'address', string: 'string' } as const;

/** Decodes each system call, as `strace` does. */
export class CallTracer {
  readonly began = new HookList<[TracedCall]>();
  readonly ended = new HookList<[TracedCall]>();
  private readonly open = new Map<Call, { traced: TracedCall; args: string[] }>();
  private readonly types = new Map<string, CType | undefined>();
  private readonly signatures: CallSignatures;

  /** Without `sources`, a call that xv6 lacks has the arguments that the kernel is seen to read. */
  constructor(
    private readonly kernel: KernelModel,
    sources?: ReadonlyMap<string, string>,
  ) {
    this.signatures = new CallSignatures(sources);
    kernel.calls.began.listen((call, hart) => this.begin(call, hart));
    kernel.calls.ended.listen((call, hart) => this.end(call, hart));
  }

  get unfinished(): TracedCall[] {
    return [...this.open.values()].map(({ traced }) => traced);
  }

  private begin(call: Call, hart: HartView): void {
    const name = escaped(this.signatures.nameOf(call.number, call.name));
    const context = this.contextOf(call, hart);
    const args = (this.signatures.signatureOf(name)?.parameters ?? []).map((parameter, index) =>
      formatArgument(parameter, call.args[index], context),
    );
    const traced: TracedCall = {
      process: { pid: call.process.pid, name: escaped(call.process.name) },
      ...{ at: call.start.moment, hart: hart.id, from: call.start.time, to: null },
      ...{ name, args: args.join(', '), result: null },
    };
    this.open.set(call, { traced, args });
    this.began.call(traced);
  }

  private end(call: Call, hart: HartView | null): void {
    const { traced, args = [] } = this.open.get(call) ?? {};
    if (!traced) return;
    this.open.delete(call);
    traced.to = call.end?.time ?? null;
    traced.name = escaped(this.signatures.nameOf(call.number, call.name));
    if (hart && call.result !== null) {
      const signature = this.signatures.signatureOf(traced.name);
      const context = this.contextOf(call, hart);
      const parameters =
        signature?.parameters ??
        Array.from(call.kinds, (kind): Parameter => ({ kind: kind ? AS_FETCHED[kind] : 'long' }));
      const final = parameters.map((parameter, index) => {
        // A pointer that is not `const` may still be a string that the call only reads.
        const read: Parameter = call.kinds[index] === 'string' ? { kind: 'string' } : parameter;
        const isKnown = index < args.length && !isOutput(parameter);
        return isKnown ? args[index] : formatArgument(read, call.args[index], context);
      });
      traced.args = final.join(', ');
      const isAddress = signature?.returnsAddress && call.result > 0n;
      traced.result = isAddress ? hex(call.result) : formatLong(call.result);
    }
    this.ended.call(traced);
  }

  private contextOf({ args, result }: Call, hart: HartView): CallContext {
    const { kernel, types } = this;
    return {
      args,
      result,
      memory: kernel.memory.through(kernel.rootOn(hart)),
      openFlags: this.signatures.openFlags,
      typeNamed: (name) => {
        if (!types.has(name))
          types.set(
            name,
            unlessDamaged(() => kernel.debug.type(name)),
          );
        return types.get(name);
      },
    };
  }
}

/** Such as `open("README", O_RDONLY) = 3`. */
export function formatCall({ name, args, result }: TracedCall): string {
  return `${name}(${args}) = ${result ?? '?'}`;
}
