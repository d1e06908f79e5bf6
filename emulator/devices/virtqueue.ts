/** A split virtqueue, from the device's side. */
import type { Ram } from '../memory/ram.ts';
import { RAM_BASE } from '../view.ts';

const DESCRIPTOR_BYTES = 16;
const NEXT = 1;
const DEVICE_WRITES = 2;
const NO_INTERRUPT = 1;

/** Physical addresses of the queue's three parts, and how far the device has got. */
interface Queue {
  size: number;
  descriptors: number;
  available: number;
  used: number;
  served: number;
}

/** The driver broke the protocol: a ring or buffer outside RAM, or an endless chain. */
export class QueueError extends Error {}

interface Span {
  readonly offset: number;
  readonly length: number;
}

/** Handles a request by filling `reply`, which starts as a copy of the writable buffers. */
type Handler = (request: Uint8Array, reply: Uint8Array) => void;

export function usedRingOffset(size: number, alignment: number): number {
  return Math.ceil((size * DESCRIPTOR_BYTES + 6 + 2 * size) / alignment) * alignment;
}

/** Serves every waiting request. Returns whether the driver wants an interrupt for them. */
export function serveQueue(ram: Ram, queue: Queue, handle: Handler): boolean {
  const read = (address: number, size: number): number =>
    Number(ram.read(span(ram, address, size).offset, size));
  const write = (address: number, size: number, value: number): void =>
    ram.writeBytes(
      span(ram, address, size).offset,
      Uint8Array.from({ length: size }, (_, index) => value >>> (8 * index)),
    );

  const waiting = (read(queue.available + 2, 2) - queue.served) & 0xffff;
  if (waiting > queue.size) throw new QueueError('More requests than the queue holds.');
  for (let count = 0; count < waiting; count++) {
    const position = queue.served % queue.size;
    const head = read(queue.available + 4 + 2 * position, 2);
    const readable: Span[] = [];
    const writable: Span[] = [];
    for (let index = head, flags = NEXT; flags & NEXT;) {
      if (index >= queue.size || readable.length + writable.length >= queue.size)
        throw new QueueError('A descriptor chain leaves the table or never ends.');
      const descriptor = queue.descriptors + index * DESCRIPTOR_BYTES;
      flags = read(descriptor + 12, 2);
      (flags & DEVICE_WRITES ? writable : readable).push(
        span(ram, read(descriptor, 8), read(descriptor + 8, 4)),
      );
      index = read(descriptor + 14, 2);
    }

    const reply = gather(ram, writable);
    handle(gather(ram, readable), reply);
    let done = 0;
    for (const { offset, length } of writable)
      ram.writeBytes(offset, reply.subarray(done, (done += length)));

    write(queue.used + 4 + 8 * position, 4, head);
    write(queue.used + 8 + 8 * position, 4, reply.length);
    queue.served = (queue.served + 1) & 0xffff;
    write(queue.used + 2, 2, queue.served);
  }
  return waiting > 0 && (read(queue.available, 2) & NO_INTERRUPT) === 0;
}

function span(ram: Ram, address: number, length: number): Span {
  if (!ram.contains(address, length)) throw new QueueError('A ring or buffer lies outside RAM.');
  return { offset: address - RAM_BASE, length };
}

function gather(ram: Ram, spans: readonly Span[]): Uint8Array {
  const total = spans.reduce((sum, { length }) => sum + length, 0);
  if (total > ram.size) throw new QueueError('A request is larger than RAM.');
  const bytes = new Uint8Array(total);
  let done = 0;
  for (const { offset, length } of spans) {
    bytes.set(ram.bytes.subarray(offset, offset + length), done);
    done += length;
  }
  return bytes;
}
