import { showErrors } from './show-errors.ts';

/** Calls made while `work` runs, or within `intervalMs` after it, are merged into one more run. */
export function throttle(work: () => Promise<unknown>, intervalMs = 0): () => void {
  let busy = false;
  let again = false;
  const run = (): void => {
    again = busy;
    if (busy) return;
    busy = true;
    const wait = (): void => {
      setTimeout(() => {
        busy = false;
        if (again) run();
      }, intervalMs);
    };
    showErrors(work().finally(wait));
  };
  return run;
}
