/** Results that are costly, and that several checks ask for. */
export class Memo {
  private readonly results = new Map<string, unknown>();

  /** Calls `make` only the first time that `key` is given. */
  once<T>(key: string, make: () => T): T {
    if (!this.results.has(key)) this.results.set(key, make());
    return this.results.get(key) as T;
  }
}
