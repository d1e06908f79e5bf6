import { spawn } from 'node:child_process';
import { accessSync, constants, statSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';

const PROGRAM = process.platform === 'win32' ? 'qemu-system-riscv64.exe' : 'qemu-system-riscv64';
const PROMPT = '$ ';
const PANIC = /panic: .*\n/;
/** Output may contain the prompt's text, so it is a prompt only if silence follows. */
const PROMPT_SILENCE_MS = 50;

export interface QemuOptions {
  kernel: string;
  disk: string;
  harts: number;
  /** Each is typed at a prompt of its own. */
  commands: readonly string[];
  /** For the whole run, boot included. */
  timeoutSeconds: number;
  ramMiB?: number;
  virtio?: 'legacy' | 'modern';
}

export interface QemuRun {
  /** Everything the console showed, echoes and prompts included. */
  output: string;
  bootSeconds: number;
  /** From typing each command to the next prompt. */
  commandSeconds: number[];
}

/** The path of QEMU's RISC-V system emulator, if it is on the PATH. */
export function findQemu(): string | undefined {
  return (process.env['PATH'] ?? '')
    .split(delimiter)
    .filter((folder) => folder !== '')
    .map((folder) => join(folder, PROGRAM))
    .find(isExecutable);
}

/**
 * Boots xv6 and types the commands. Rejects, with the output so far, on a panic, a time-out or
 * QEMU's own failure. QEMU has ended by the time the promise settles, and the disk is unchanged.
 */
export function runOnQemu(options: QemuOptions): Promise<QemuRun> {
  const program = findQemu();
  if (program === undefined) return Promise.reject(new Error(`${PROGRAM} is not on the PATH`));

  return new Promise((succeed, fail) => {
    const qemu = spawn(program, qemuArguments(options));
    const kill = () => qemu.kill('SIGKILL');
    /** How long each prompt took to come, the first being the boot's. */
    const waits: number[] = [];
    let waitingSince = performance.now();
    let output = '';
    let sinceTyping = '';
    let errors = '';
    let problem: string | undefined;
    let silence: NodeJS.Timeout | undefined;

    function giveUp(reason: string): void {
      problem ??= reason;
      kill();
    }

    function answerPrompt(shownAt: number): void {
      const command = options.commands[waits.length];
      waits.push((shownAt - waitingSince) / 1000);
      if (command === undefined) {
        kill();
        return;
      }
      sinceTyping = '';
      waitingSince = performance.now();
      qemu.stdin.write(`${command}\n`);
    }

    const deadline = setTimeout(() => {
      giveUp(`timed out after ${String(options.timeoutSeconds)} s`);
    }, options.timeoutSeconds * 1000);
    process.once('exit', kill);

    qemu.stdout.setEncoding('utf8').on('data', (text: string) => {
      output += text;
      sinceTyping += text;
      clearTimeout(silence);
      if (PANIC.test(sinceTyping)) giveUp('the kernel panicked');
      else if (showsPrompt(sinceTyping, waits.length === 0))
        silence = setTimeout(answerPrompt, PROMPT_SILENCE_MS, performance.now());
    });
    qemu.stderr.setEncoding('utf8').on('data', (text: string) => {
      errors += text;
    });
    for (const source of [qemu, qemu.stdin]) {
      source.on('error', (error: Error) => {
        giveUp(error.message);
      });
    }

    qemu.on('close', () => {
      clearTimeout(deadline);
      clearTimeout(silence);
      process.off('exit', kill);
      const [bootSeconds, ...commandSeconds] = waits;
      const finished = commandSeconds.length >= options.commands.length;
      if (problem === undefined && bootSeconds !== undefined && finished)
        succeed({ output, bootSeconds, commandSeconds });
      else fail(new Error(`QEMU: ${problem ?? 'it ended early'}\n${errors}${output}`));
    });
  });
}

/** At boot a slow hart may announce itself after the prompt. */
function showsPrompt(text: string, booting: boolean): boolean {
  return booting ? text.includes(PROMPT) : text.endsWith(PROMPT);
}

function qemuArguments(options: QemuOptions): string[] {
  const { kernel, disk, harts, ramMiB = 128, virtio = 'modern' } = options;
  // A comma separates QEMU's options unless it is doubled.
  const file = resolve(disk).replaceAll(',', ',,');
  return [
    ['-machine', 'virt'],
    ['-bios', 'none'],
    ['-kernel', kernel],
    ['-m', `${String(ramMiB)}M`],
    ['-smp', String(harts)],
    ['-display', 'none'],
    ['-monitor', 'none'],
    ['-serial', 'stdio'],
    ['-global', `virtio-mmio.force-legacy=${String(virtio === 'legacy')}`],
    // With snapshot=on, writes go to a temporary overlay.
    ['-drive', `id=disk,file=${file},format=raw,if=none,snapshot=on`],
    ['-device', 'virtio-blk-device,drive=disk,bus=virtio-mmio-bus.0'],
  ].flat();
}

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
