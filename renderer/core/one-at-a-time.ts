import { attempt } from './attempt.ts';

/** Calls that come while `work` is under way, or for `restMs` after it, become one more run. */
export function oneAtATime(work: () => Promise<unknown>, restMs = 0): () => void {
  let busy = false;
  let again = false;
  const run = (): void => {
    again = busy;
    if (busy) return;
    busy = true;
    const rest = (): void => {
      setTimeout(() => {
        busy = false;
        if (again) run();
      }, restMs);
    };
    attempt(work().finally(rest));
  };
  return run;
}
