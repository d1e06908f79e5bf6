/** Results go to standard output, progress to standard error. */

export const EXIT = { success: 0, workFails: 1, badInput: 2 } as const;

/** File names and messages come from students' trees, and must not send control codes to the terminal. */
export function asText(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, '\ufffd');
}

export function print(text: string): void {
  process.stdout.write(`${asText(text)}\n`);
}

export function printJson(value: unknown): void {
  process.stdout.write(`${JSON.stringify(value, null, 2)}\n`);
}

export function say(text: string): void {
  process.stderr.write(`${asText(text)}\n`);
}

/** A reader such as `head` may close the pipe early. */
export function exitWithReader(): void {
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') throw error;
    process.exit();
  });
}
