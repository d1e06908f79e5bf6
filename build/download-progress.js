/**
 * Loaded into Electron's installer, whose download says nothing for 30 seconds, starts again from
 * nothing after a broken connection, and hides the cause of a failure. This wraps its `fetch`.
 */
import { setTimeout as sleep } from 'node:timers/promises';

/** Connections in a row that may bring nothing before the download is given up. */
const MAX_FRUITLESS = 5;
const RETRY_MS = 500;
const MIB = 1024 * 1024;

const plainFetch = globalThis.fetch;

/**
 * `fetch` says only "fetch failed". The reason is in its chain of causes.
 * @param {unknown} error
 * @returns {string}
 */
function reasonOf(error) {
  if (!(error instanceof Error)) return String(error);
  const causes = error instanceof AggregateError ? error.errors : [error.cause];
  const reasons = causes.filter(Boolean).map(reasonOf);
  return [error.message, ...reasons].filter(Boolean).join(': ');
}

/**
 * A terminal gets one line that is rewritten, and a log a line for each tenth.
 * @param {number} total In bytes, or 0 if it is not known.
 */
function progressLine(total) {
  const { isTTY } = process.stderr;
  const step = isTTY ? MIB / 10 : total / 10 || 10 * MIB;
  const inMib = (/** @type {number} */ bytes) => (bytes / MIB).toFixed(1);
  let shown = -1;
  return (/** @type {number} */ received) => {
    const isDone = received === total;
    if (Math.floor(received / step) === shown && !isDone) return;
    shown = Math.floor(received / step);
    const whole = total
      ? ` of ${inMib(total)} MiB (${Math.floor((100 * received) / total)}%)`
      : ' MiB';
    process.stderr.write(`  ${inMib(received)}${whole}${isTTY && !isDone ? '\r' : '\n'}`);
  };
}

/**
 * The body of a response. After a broken connection, the rest of it is asked for.
 * @param {Response} first
 * @param {(from: number) => Promise<Response>} fetchRest
 */
async function* resuming(first, fetchRest) {
  const show = progressLine(Number(first.headers.get('content-length')));
  let [received, fruitless] = [0, 0];
  for (let isFirst = true; ; isFirst = false) {
    const before = received;
    try {
      const response = isFirst ? first : await fetchRest(received);
      if (!response.ok || !response.body) throw new Error(`HTTP status ${response.status}`);
      // A server that does not know ranges starts again from the beginning.
      let position = response.status === 206 ? received : 0;
      for await (const chunk of response.body) {
        const fresh = chunk.subarray(Math.max(0, received - position));
        position += chunk.length;
        received += fresh.length;
        show(received);
        if (fresh.length > 0) yield fresh;
      }
      return;
    } catch (error) {
      fruitless = received > before ? 0 : fruitless + 1;
      if (fruitless >= MAX_FRUITLESS) throw new Error(reasonOf(error), { cause: error });
      console.error(`  The connection broke (${reasonOf(error)}). Continuing from there.`);
      await sleep(RETRY_MS * fruitless ** 2);
    }
  }
}

/** @type {typeof fetch} */
const patientFetch = async (address, options) => {
  const response = await plainFetch(address, options).catch((error) => {
    throw new Error(`Cannot download ${address}: ${reasonOf(error)}`);
  });
  if (!response.ok) return response;
  const body = resuming(response, (from) => {
    const headers = new Headers(options?.headers);
    headers.set('Range', `bytes=${from}-`);
    return plainFetch(address, { ...options, headers });
  });
  return new Response(body, response);
};

Object.assign(globalThis, { fetch: patientFetch });
