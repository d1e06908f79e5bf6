/** A request that the debugger cannot meet. The message is for the user, and names the cause. */
export class DebugError extends Error {
  override readonly name = 'DebugError';
}
