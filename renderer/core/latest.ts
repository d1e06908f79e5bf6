/** Guards against a stale reply: of several overlapping operations, only the latest counts. */
export class Latest {
  private count = 0;

  /** Starts an operation. The result says whether it is still the latest. */
  begin(): () => boolean {
    this.cancel();
    return this.watch();
  }

  /** Like `begin`, but operations that are in progress stay valid too. */
  watch(): () => boolean {
    const mine = this.count;
    return () => mine === this.count;
  }

  /** Makes every operation in progress stale. */
  cancel(): void {
    this.count++;
  }
}
