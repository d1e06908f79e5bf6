/** Just enough of WebAssembly's binary format to write one function into a module. */

export enum Type {
  none = 0x40,
  i32 = 0x7f,
  i64 = 0x7e,
}

export enum I32 {
  load = 0x28,
  load8U = 0x2d,
  store = 0x36,
  store8 = 0x3a,
  eqz = 0x45,
  eq = 0x46,
  ne = 0x47,
  ltS = 0x48,
  ltU = 0x49,
  add = 0x6a,
  sub = 0x6b,
  mul = 0x6c,
  divS = 0x6d,
  divU = 0x6e,
  remS = 0x6f,
  remU = 0x70,
  and = 0x71,
  or = 0x72,
  shl = 0x74,
  shrS = 0x75,
  shrU = 0x76,
  wrap = 0xa7,
}

export enum I64 {
  load = 0x29,
  load8S = 0x30,
  load8U = 0x31,
  load16S = 0x32,
  load16U = 0x33,
  load32S = 0x34,
  load32U = 0x35,
  store = 0x37,
  store8 = 0x3c,
  store16 = 0x3d,
  store32 = 0x3e,
  eqz = 0x50,
  eq = 0x51,
  ne = 0x52,
  ltS = 0x53,
  ltU = 0x54,
  gtS = 0x55,
  gtU = 0x56,
  geS = 0x59,
  geU = 0x5a,
  add = 0x7c,
  sub = 0x7d,
  mul = 0x7e,
  divS = 0x7f,
  divU = 0x80,
  remS = 0x81,
  remU = 0x82,
  and = 0x83,
  or = 0x84,
  xor = 0x85,
  shl = 0x86,
  shrS = 0x87,
  shrU = 0x88,
  extendS = 0xac,
  extendU = 0xad,
  extend32S = 0xc4,
}

export enum Control {
  unreachable = 0x00,
  else = 0x05,
  return = 0x0f,
  select = 0x1b,
}

const [BLOCK, LOOP, IF, END, BR, BR_IF] = [0x02, 0x03, 0x04, 0x0b, 0x0c, 0x0d];
const [CALL, CALL_INDIRECT] = [0x10, 0x11];
const [LOCAL_GET, LOCAL_SET, LOCAL_TEE, I32_CONST, I64_CONST] = [0x20, 0x21, 0x22, 0x41, 0x42];
const [BULK_PREFIX, MEMORY_COPY, MEMORY_FILL] = [0xfc, 0x0a, 0x0b];

function pushUnsigned(bytes: number[], value: number): void {
  let rest = value;
  for (; rest >= 0x80; rest >>>= 7) bytes.push((rest & 0x7f) | 0x80);
  bytes.push(rest);
}

function pushSigned(bytes: number[], value: number): void {
  let rest = value;
  for (; rest < -0x40 || rest >= 0x40; rest = Math.floor(rest / 0x80))
    bytes.push((rest & 0x7f) | 0x80);
  bytes.push(rest & 0x7f);
}

function sized(content: number[]): number[] {
  const bytes: number[] = [];
  pushUnsigned(bytes, content.length);
  return bytes.concat(content);
}

function name(text: string): number[] {
  return sized(Array.from(text, (letter) => letter.charCodeAt(0)));
}

/** Any object can name a block, to branch to. */
export type Label = object;

/** What every function here is: `(fuel, space) => result`, all 32 bits wide. */
export type Compiled = (fuel: number, space: number) => number;
/** The one function that compiled code may import. */
export type Report = (
  code: number,
  offset: number,
  size: number,
  kind: number,
  fuel: number,
) => void;
export const FUEL = 0;
export const SPACE = 1;

/** Writes the body of a `Compiled` function. */
export class Assembler {
  private readonly bytes: number[] = [];
  private readonly labels: (Label | undefined)[] = [];
  private readonly locals: number[] = [];

  newLocal(type: number): number {
    return SPACE + this.locals.push(type);
  }

  op(opcode: number): this {
    this.bytes.push(opcode);
    return this;
  }

  i32(value: number): this {
    pushSigned(this.op(I32_CONST).bytes, value | 0);
    return this;
  }

  /** `value` must be a safe integer. */
  i64(value: number): this {
    pushSigned(this.op(I64_CONST).bytes, value);
    return this;
  }

  get(local: number): this {
    return this.indexed(LOCAL_GET, local);
  }

  set(local: number): this {
    return this.indexed(LOCAL_SET, local);
  }

  tee(local: number): this {
    return this.indexed(LOCAL_TEE, local);
  }

  /** A load or a store, with no promise of alignment. */
  access(opcode: number, offset: number): this {
    return this.op(opcode).indexed(0, offset);
  }

  loadFrom(opcode: number, address: number): this {
    return this.i32(0).access(opcode, address);
  }

  memoryFill(): this {
    return this.op(BULK_PREFIX).op(MEMORY_FILL).op(0);
  }

  memoryCopy(): this {
    return this.op(BULK_PREFIX).op(MEMORY_COPY).op(0).op(0);
  }

  /** Calls the `Report` that `instantiate` is given. */
  callReport(): this {
    return this.indexed(CALL, 0);
  }

  callIndirect(): this {
    return this.op(CALL_INDIRECT).op(0).op(0);
  }

  block(label: Label, type: number = Type.none): this {
    return this.open(BLOCK, type, label);
  }

  loop(label: Label): this {
    return this.open(LOOP, Type.none, label);
  }

  if(type: number = Type.none): this {
    return this.open(IF, type, undefined);
  }

  end(): this {
    this.labels.pop();
    return this.op(END);
  }

  br(label: Label): this {
    return this.indexed(BR, this.depthOf(label));
  }

  brIf(label: Label): this {
    return this.indexed(BR_IF, this.depthOf(label));
  }

  /** `title` is what profilers show. With `tableSize` the module has a table for `callIndirect`. */
  compile(
    title: string,
    { tableSize, report }: { tableSize?: number; report?: boolean },
  ): WebAssembly.Module {
    const locals: number[] = [];
    pushUnsigned(locals, this.locals.length);
    for (const type of this.locals) locals.push(1, type);
    const table = [1, 0x70, 0];
    pushUnsigned(table, tableSize ?? 0);
    const section = (id: number, content: number[]): number[] => [id].concat(sized(content));
    const importMemory = [...name('machine'), ...name('memory'), 2, 0, 0];
    const importReport = [...name('machine'), ...name('report'), 0, 1];
    const reportType = [0x60, 5, ...new Array<number>(5).fill(Type.i32), 0];
    // Imported functions are numbered first.
    const index = report ? 1 : 0;
    const exportRun = [...name('run'), 0, index];
    const bytes = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0].concat(
      section(1, [2, 0x60, 2, Type.i32, Type.i32, 1, Type.i32, ...reportType]),
      section(2, report ? [2, ...importMemory, ...importReport] : [1, ...importMemory]),
      section(3, [1, 0]),
      tableSize ? section(4, table) : [],
      section(7, tableSize ? [2, ...exportRun, ...name('table'), 1, 0] : [1, ...exportRun]),
      section(10, [1].concat(sized(locals.concat(this.bytes, END)))),
      section(0, [...name('name'), ...section(1, [1, index, ...name(title)])]),
    );
    return new WebAssembly.Module(new Uint8Array(bytes));
  }

  private indexed(opcode: number, index: number): this {
    pushUnsigned(this.op(opcode).bytes, index);
    return this;
  }

  private open(opcode: number, type: number, label: Label | undefined): this {
    this.labels.push(label);
    return this.op(opcode).op(type);
  }

  private depthOf(label: Label): number {
    const index = this.labels.lastIndexOf(label);
    if (index < 0) throw new Error('The translator branched to a block that is not open.');
    return this.labels.length - 1 - index;
  }
}

export function instantiate(
  module: WebAssembly.Module,
  memory: WebAssembly.Memory,
  report?: Report,
): { run: Compiled; table: WebAssembly.Table } {
  const { exports } = new WebAssembly.Instance(module, { machine: { memory, report } });
  return { run: exports.run as Compiled, table: exports.table as WebAssembly.Table };
}
