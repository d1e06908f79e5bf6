/** Reads a call's locals, and never takes what was left on the stack for a value. */
import { instructions } from '../../inspect/code-scan.ts';
import type { Variable } from '../../inspect/dwarf/debug-info.ts';
import { isScalar, readVariable, type Value } from '../../inspect/values.ts';
import type { Call } from '../stack.ts';

/** A build for debugging fills scalars of up to this size with `PATTERN` until they are assigned. */
export const UNASSIGNED_BYTES = 8;
const PATTERN = 0xaaaa_aaaa_aaaa_aaaan;
/** A smaller variable could well hold the pattern as its real value. */
const MIN_PATTERN_BYTES = 4;

/** Whether the call has yet to reach a local's declaration, or to store a parameter. */
export function isAhead(variable: Variable, call: Call): boolean {
  const { program, address, source } = call;
  const start = program?.elf.symbolAt(address)?.address;
  if (!program || start === undefined || !variable.isInFrame || isOptimised(call)) return false;
  if (address < program.bodyOf(start)) return true;
  const { line } = variable;
  if (variable.isParameter || line === null || source.line === null) return false;
  if (source.line !== line) return source.line < line;
  // The line of a `for` is reached again after its variable has been set.
  return statementsOn(line, call, start, address).length === 0;
}

function statementsOn(line: number, call: Call, start: number, end: number): number[] {
  const { program, source } = call;
  const isOnLine = (address: number): boolean | undefined =>
    program?.callsAt(address).some((each) => each.line === line && each.file === source.file);
  return program?.statementsIn(start, end).filter(isOnLine) ?? [];
}

/** Whether a `return` or a `goto` could have led here past the local's declaration. */
export function mayBeSkipped(variable: Variable, call: Call): boolean {
  const { program, address } = call;
  const symbol = program?.elf.symbolAt(address);
  if (!program || !symbol || !variable.isInFrame || variable.isParameter) return false;
  const end = symbol.address + symbol.size;
  const declaration = statementsOn(variable.line ?? 0, call, symbol.address, end);
  if (declaration.length === 0 || isOptimised(call)) return false;
  const code = new Map(instructions(program.elf, symbol.address, end));
  const reached = new Set([symbol.address]);
  for (const at of reached) {
    const instruction = code.get(at);
    if (!instruction || declaration.includes(at)) continue;
    const { meaning, rd, imm, length } = instruction;
    if (address >= at && address < at + length) return true;
    const isJump = (meaning.kind === 'jal' || meaning.kind === 'jalr') && rd === 0;
    if (meaning.kind === 'branch' || (isJump && meaning.kind === 'jal')) reached.add(at + imm);
    if (!isJump) reached.add(at + length);
  }
  return false;
}

export function readLocal(variable: Variable, call: Call): Value {
  const value = readVariable(variable, call);
  const { size } = value.type;
  const mayBeMarked =
    variable.isInFrame &&
    !variable.isParameter &&
    call.program?.name === null &&
    isScalar(value.type) &&
    size >= MIN_PATTERN_BYTES;
  const isMarked = mayBeMarked && value.bits(0, 8 * size) === BigInt.asUintN(8 * size, PATTERN);
  return isMarked || isAhead(variable, call)
    ? { ...value, bits: () => null, isUnassigned: true }
    : value;
}

/** Optimised code keeps variables in registers, and moves the assignments to them. */
export function isOptimised({ source }: Call): boolean {
  return source
    .variables()
    .some((each) => isScalar(each.type) && !each.isInFrame && !each.isStatic);
}
