import type { TracedCall } from './call-tracer.ts';

/** Each is a list of words, and matches all if it is empty. A word that starts with `!` leaves out. */
export interface CallFilter {
  /** Pids, or names of programs. */
  readonly processes: string;
  readonly calls: string;
}

const MAX_CALLS = 2 ** 17;

/** `isPrefix`: a word that is still being typed matches the names that start with it. */
export function callMatcher(filter: CallFilter, isPrefix = false): (call: TracedCall) => boolean {
  const listMatcher = (list: string): ((name: string, pid?: number) => boolean) => {
    const words = list.toLowerCase().match(/[^\s,،]+/g) ?? [];
    const wanted = words.filter((word) => !word.startsWith('!'));
    const unwanted = words.filter((word) => /^!./.test(word)).map((word) => word.slice(1));
    return (name, pid) => {
      const matches = (word: string): boolean =>
        word === String(pid) ||
        (isPrefix ? name.toLowerCase().startsWith(word) : name.toLowerCase() === word);
      return (wanted.length === 0 || wanted.some(matches)) && !unwanted.some(matches);
    };
  };
  const [isProcess, isCall] = [filter.processes, filter.calls].map(listMatcher);
  return ({ process, name }) => isProcess(process.name, process.pid) && isCall(name);
}

/** The latest system calls of a run, in the order in which they were made. */
export class CallLog {
  readonly calls: TracedCall[] = [];
  /** How many older ones are no longer kept. */
  dropped = 0;

  constructor(private readonly limit = MAX_CALLS) {}

  add(call: TracedCall): void {
    if (this.calls.length === this.limit)
      this.dropped += this.calls.splice(0, this.limit / 4).length;
    this.calls.push(call);
  }
}
