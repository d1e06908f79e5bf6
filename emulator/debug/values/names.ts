import { CSR_BY_NAME } from '../../cpu/csrs.ts';
import { REGISTER_NAMES } from '../../cpu/disassemble.ts';
import type { Global, Variable } from '../../inspect/dwarf/debug-info.ts';
import type { CType } from '../../inspect/dwarf/types.ts';
import { type AddressSpaceReader, NO_FRAME } from '../../inspect/guest-memory.ts';
import { readVariable, type Value, valueAt } from '../../inspect/values.ts';
import type { HartView } from '../../view.ts';
import { tokensOf } from '../macros.ts';
import type { Call } from '../stack.ts';
import type { Target } from '../target.ts';
import {
  applyOperator,
  constant,
  INT,
  integerType,
  pointerTo,
  UNSIGNED_LONG,
} from './arithmetic.ts';
import { isAhead, mayBeSkipped, readLocal } from './locals.ts';

const FUNCTION: CType = { kind: 'function', name: 'function', size: 1 };
const BYTE = integerType('char', 1, false);

/** What names mean in one call of a stack. */
export class Names {
  readonly memory: AddressSpaceReader;
  /** The table through which `memory` reads. */
  readonly root: number;

  constructor(
    private readonly target: Target,
    private readonly hart: HartView,
    readonly call: Call,
  ) {
    // In the trampoline, the kernel may be running on a table that does not map its variables.
    const entry = target.kernel.elf.segments.at(0)?.physicalAddress ?? 0;
    const isAway =
      call.program === target.kernel && target.memory.translate(call.root, entry) === null;
    this.root = isAway ? NO_FRAME : call.root;
    this.memory = target.memory.through(this.root);
  }

  /** The parameters and locals that no inner one hides, the outermost first. */
  locals(): { name: string; value: Value }[] {
    const all = this.call.source.variables();
    return all
      .filter((variable) => this.local(variable.name, all) === variable)
      .map((variable) => ({ name: variable.name, value: readLocal(variable, this.call) }));
  }

  /** One global for each name. Of several statics, the one in the call's own file wins. */
  globals(): { name: string; value: Value }[] {
    const all = this.call.program?.debug.globals() ?? [];
    const names = all.filter((each) => each.function === null).map(({ name }) => name);
    return [...new Set(names)].sort().flatMap((name) => {
      const global = this.global(name);
      return global ? [{ name, value: this.readGlobal(global) }] : [];
    });
  }

  /** A local, else a global, else a function or a label, else an enumerator. */
  value(name: string): Value | undefined {
    const local = this.local(name);
    if (local) return readLocal(local, this.call);
    const global = this.global(name);
    if (global) return this.readGlobal(global);
    const symbol = this.call.program?.elf.symbol(name);
    if (!symbol) return this.enumerator(name);
    const bytes: CType = { kind: 'array', name: 'char []', size: 0, element: BYTE, length: 0 };
    return valueAt(symbol.kind === 'function' ? FUNCTION : bytes, symbol.address, this.memory);
  }

  /** Whether a local that has bits may never have been assigned. */
  isDoubtful(name: string): boolean {
    const local = this.local(name);
    return local !== undefined && mayBeSkipped(local, this.call);
  }

  /** The tokens of an expression, with its macros expanded. */
  expand(text: string): string[] {
    const isLocal = (name: string): boolean => this.local(name) !== undefined;
    return this.target.macros.expand(tokensOf(text), this.call.source.file, isLocal);
  }

  /** What one of xv6's functions that only read the hart's state would return. Nothing is run. */
  resultOf(name: string): Value | undefined {
    const { target, hart } = this;
    const { debug } = target.kernel;
    if (this.call.program !== target.kernel) return undefined;
    if (name.startsWith('r_')) return this.register(name.slice(2));
    if (name === 'cpuid') return constant(INT, BigInt(hart.id));
    const process = name === 'myproc' && debug.type('struct proc');
    if (process) return constant(pointerTo(process), BigInt(target.processOn(hart)?.address ?? 0));
    const cpus = name === 'mycpu' && debug.global('cpus');
    return cpus
      ? applyOperator('+', this.readGlobal(cpus), constant(INT, BigInt(hart.id)))
      : undefined;
  }

  type(name: string): CType | undefined {
    return this.call.program?.debug.type(name);
  }

  /** A general register as it is in this call, or one of the hart's CSRs. */
  register(name: string): Value | undefined {
    if (name === 'pc') return constant(UNSIGNED_LONG, BigInt(this.call.pc));
    const numbered = /^x([12]?\d|3[01])$/.exec(name);
    const index = numbered
      ? Number(numbered[1])
      : REGISTER_NAMES.indexOf(name === 'fp' ? 's0' : name);
    if (index >= 0) return constant(UNSIGNED_LONG, this.call.context.register(index));
    const csr = CSR_BY_NAME.get(name);
    return csr === undefined ? undefined : constant(UNSIGNED_LONG, this.hart.csr(csr));
  }

  /** An inner variable hides an outer one only from its declaration on. */
  private local(name: string, all = this.call.source.variables()): Variable | undefined {
    const named = all.filter((each) => each.name === name);
    if (named.length < 2) return named.at(0);
    return named.findLast((each) => !isAhead(each, this.call)) ?? named[0];
  }

  private enumerator(name: string): Value | undefined {
    const debug = this.call.program?.debug;
    const own = debug?.unitOf(this.call.function ?? '');
    const found = (own && debug?.enumerator(name, [own])) ?? debug?.enumerator(name);
    return found && constant(found.type, found.value);
  }

  private global(name: string): Global | undefined {
    const found = this.call.program?.debug.global(name, this.call.source.function?.unit);
    return found?.function === null ? found : undefined;
  }

  private readGlobal(global: Global): Value {
    return global.address === null
      ? readVariable(global, this.call)
      : valueAt(global.type, global.address, this.memory);
  }
}
