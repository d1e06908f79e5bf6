/** How much memory other processes take. */
import { execFile } from 'node:child_process';
import { readFile } from 'node:fs/promises';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';

/** Outside Linux a program must be asked, so all callers share one answer this often. */
const LISTING_MS = 1000;

/** Bytes by pid. */
type Listing = Map<number, number>;

let nextListing: Promise<Listing> | undefined;
let lastListing: Promise<unknown> = Promise.resolve();

async function listProcesses(): Promise<Listing> {
  const tasklist = path.win32.join(
    process.env.SystemRoot ?? 'C:\\Windows',
    'System32',
    'tasklist.exe',
  );
  // `tasklist` groups digits and names the unit in the user's language: "12.345 K", "12 345 Ko".
  const [program, args, row] =
    process.platform === 'win32'
      ? [tasklist, ['/fo', 'csv', '/nh'], /^"[^"]*","(\d+)",.*,"([^"]*)"\s*$/gm]
      : ['ps', ['-A', '-o', 'pid=', '-o', 'rss='], /^ *(\d+) +(\d+)/gm];
  const { stdout } = await promisify(execFile)(program, args, { windowsHide: true });
  const rows = [...stdout.matchAll(row)];
  return new Map(rows.map(([, pid, kib]) => [Number(pid), Number(kib.replace(/\D/g, '')) * 1024]));
}

/** A listing that begins after this call, so that it never describes an earlier owner of a pid. */
function comingListing(): Promise<Listing> {
  nextListing ??= lastListing
    .then(() => sleep(LISTING_MS, undefined, { ref: false }))
    .then(() => {
      nextListing = undefined;
      const listing = listProcesses();
      lastListing = listing.catch(() => undefined);
      return listing;
    });
  return nextListing;
}

/** Its resident memory, in bytes. For a process that has ended it gives 0, or rejects. */
export async function memoryOf(pid: number): Promise<number> {
  if (process.platform !== 'linux') return (await comingListing()).get(pid) ?? 0;
  const status = await readFile(`/proc/${pid}/status`, 'utf8');
  return Number(/^VmRSS:\s*(\d+) kB/m.exec(status)?.[1] ?? 0) * 1024;
}
