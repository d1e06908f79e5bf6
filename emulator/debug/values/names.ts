import { CSR_BY_NAME } from '../../cpu/csrs.ts';
import { REGISTER_NAMES } from '../../cpu/disassemble.ts';
import type { Global } from '../../inspect/dwarf/debug-info.ts';
import type { CType } from '../../inspect/dwarf/types.ts';
import { type AddressSpaceReader, NO_FRAME } from '../../inspect/guest-memory.ts';
import { readVariable, type Value, valueAt } from '../../inspect/values.ts';
import type { HartView } from '../../view.ts';
import type { Call } from '../stack.ts';
import type { Target } from '../target.ts';
import { constant, integerType, UNSIGNED_LONG } from './arithmetic.ts';

const FUNCTION: CType = { kind: 'function', name: 'function', size: 1 };
const BYTE = integerType('char', 1, false);

/** What names mean in one call of a stack. */
export class Names {
  readonly memory: AddressSpaceReader;
  /** The table through which `memory` reads. */
  readonly root: number;

  constructor(
    target: Target,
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
      .filter(({ name }, index) => all.findLastIndex((each) => each.name === name) === index)
      .map((variable) => ({ name: variable.name, value: readVariable(variable, this.call) }));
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

  /** A local, else a global, else a function or a label. */
  value(name: string): Value | undefined {
    const local = this.call.source.variables().findLast((each) => each.name === name);
    if (local) return readVariable(local, this.call);
    const global = this.global(name);
    if (global) return this.readGlobal(global);
    const symbol = this.call.program?.elf.symbol(name);
    if (!symbol) return undefined;
    const bytes: CType = { kind: 'array', name: 'char []', size: 0, element: BYTE, length: 0 };
    return valueAt(symbol.kind === 'function' ? FUNCTION : bytes, symbol.address, this.memory);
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
