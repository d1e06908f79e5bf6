/**
 * Runs many iterations of a fill or copy loop as one `memory.fill` or `memory.copy`.
 *
 * It takes only iterations that cannot be the last, that stay within one page at each end
 * and that the fuel pays for, so no fault, interrupt or change of turn can fall among them. It
 * always leaves one more such iteration to the ordinary code, which restores the temporaries.
 */
import { Mailbox } from '../memory/layout.ts';
import { AccessKind, FRAME_BYTES } from '../view.ts';
import type { BulkLoop, Sum } from './bulk-loop.ts';
import { Exit } from './dispatcher.ts';
import { COMPARISONS } from './emit-alu.ts';
import { emitMarkWritten, lookUp, PAGE_MASK } from './emit-memory.ts';
import { FUEL_STRIDE, type Step } from './flow.ts';
import type { RegionWriter } from './region-writer.ts';
import { Control, FUEL, I32, I64, type Label } from './wasm.ts';

/** Fewer iterations are quicker one by one than through a call out of WebAssembly. */
const MIN_ITERATIONS = 12;

/** Written at the loop's header, where no register is cached and every instruction is counted. */
export function emitBulkPrelude(writer: RegionWriter, pc: number, loop: BulkLoop): void {
  const { code } = writer;
  const { source } = loop;
  const size = Math.abs(loop.stride);
  const skip = {};
  const [count, bytes, to, from] = ['count', 'bytes', 'to', 'from'].map((name) =>
    writer.narrow(name),
  );
  code.block(skip);
  countIterations(writer, loop, count, skip);

  const difference = writer.wide('difference');
  limitToPage(writer, loop, loop.destination, true, to, count);
  code.op(I64.xor).tee(difference).i64(1).op(I64.eq);
  // A loop that starts on a watched frame's first byte is likely to recycle all of it.
  code.get(to).i32(PAGE_MASK).op(I32.and).op(I32.eqz).op(I32.and).if();
  code.i32(0).get(to).access(I32.store, Mailbox.swept);
  writer.exit(pc, Exit.sweep);
  code.end().get(difference).i64(0).op(I64.ne).brIf(skip);
  if (source.kind === 'copy') {
    limitToPage(writer, loop, source.address, false, from, count);
    code.op(I64.ne).brIf(skip);
  }
  code.get(count).i32(1).op(I32.sub).tee(count).i32(MIN_ITERATIONS).op(I32.ltS).brIf(skip);
  code.get(count).i32(size).op(I32.mul).set(bytes);

  const pushLowest = (host: number): void => {
    code.get(host);
    if (loop.stride < 0) code.get(bytes).op(I32.sub).i32(size).op(I32.add);
  };
  const report = (step: Step, kind: AccessKind, host: number): void =>
    writer.report(
      step,
      kind,
      () => pushLowest(host),
      () => code.get(bytes),
    );
  if (source.kind === 'copy') {
    // Where the loop would read what it has written, it is no `memmove`.
    const [ahead, behind] = loop.stride > 0 ? [to, from] : [from, to];
    code.get(ahead).get(behind).op(I32.sub).get(bytes).op(I32.ltU).brIf(skip);
    report(source.load, AccessKind.load, from);
    report(loop.store, AccessKind.store, to);
    pushLowest(to);
    pushLowest(from);
    code.get(bytes).memoryCopy();
  } else {
    const value = writer.wide('value');
    push(writer, source.value);
    code.set(value);
    // All bytes of the value must be the same: each equal to the one above it.
    if (size > 1) {
      code
        .get(value)
        .get(value)
        .i64(8)
        .op(I64.shrU)
        .op(I64.xor)
        .i64(72 - 8 * size)
        .op(I64.shl);
      code.i64(0).op(I64.ne).brIf(skip);
    }
    report(loop.store, AccessKind.store, to);
    pushLowest(to);
    code.get(value).op(I32.wrap).get(bytes).memoryFill();
  }
  emitMarkWritten(writer, to);

  writer.path.cached = 0;
  for (const [register, stride] of loop.strides) {
    writer.read(register).get(count).op(I64.extendU).i64(stride).op(I64.mul).op(I64.add);
    writer.write(register);
  }
  code.get(FUEL).get(count).i32(loop.length).op(I32.mul).op(I32.sub).set(FUEL).end();
  writer.path.cached = 0;
}

/** Sets `count` to a number of iterations that the loop's test and the fuel both allow. */
function countIterations(writer: RegionWriter, loop: BulkLoop, count: number, skip: Label): void {
  const { code } = writer;
  const distance = writer.wide('distance');
  push(writer, loop.distance);
  code
    .tee(distance)
    .i64((MIN_ITERATIONS + 1) * loop.approach)
    .op(I64.ltU)
    .brIf(skip);
  push(writer, loop.left);
  push(writer, loop.right);
  code.op(COMPARISONS[loop.condition]).op(I32.eqz).brIf(skip);
  // Starting within 2^30 of zero, a page's worth of strides cannot overflow 32 bits.
  for (const word of loop.words) {
    push(writer, word);
    code
      .i64(2 ** 30)
      .op(I64.add)
      .i64(2 ** 31)
      .op(I64.geU)
      .brIf(skip);
  }
  const max = FRAME_BYTES * loop.approach;
  code.get(distance).op(I32.wrap).i32(max).get(distance).i64(max).op(I64.ltU).op(Control.select);
  code.i32(loop.approach).op(I32.divU).set(count);
  code.get(FUEL).i32(FUEL_STRIDE).op(I32.sub).i32(loop.length).op(I32.divS);
  lower(writer, count);
}

/** Lowers `count` to the accesses left in an address's page, then does as `lookUp`. */
function limitToPage(
  writer: RegionWriter,
  loop: BulkLoop,
  sum: Sum,
  writes: boolean,
  host: number,
  count: number,
): void {
  const { code } = writer;
  const address = writer.wide('address');
  const size = Math.abs(loop.stride);
  code.i32(loop.stride > 0 ? FRAME_BYTES : size);
  push(writer, sum);
  code.tee(address).op(I32.wrap).i32(PAGE_MASK).op(I32.and);
  code.op(loop.stride > 0 ? I32.sub : I32.add);
  code.i32(size).op(I32.divU);
  lower(writer, count);
  lookUp(writer, address, size, writes, host);
}

/** Pops a signed bound, and lowers a local to it. */
function lower(writer: RegionWriter, local: number): void {
  const bound = writer.narrow('bound');
  writer.code.tee(bound).get(local).get(bound).get(local).op(I32.ltS).op(Control.select).set(local);
}

function push(writer: RegionWriter, { terms, constant }: Sum): void {
  writer.code.i64(constant);
  for (const [register, factor] of terms) writer.read(register).i64(factor).op(I64.mul).op(I64.add);
}
