import { appendFileSync, fstatSync, openSync, writeSync } from 'node:fs';
import { type Finding, isInformation } from '../../emulator/rules/findings.ts';
import { describeFinding } from '../host/explain/findings.ts';
import type { TerminalRun } from '../host/machine/terminal-run.ts';
import { messages } from '../host/qemu/messages.ts';
import { asText } from './output.ts';
import { formatFinding, formatThreads } from './run-report.ts';

/** Beside the logs of MIT's gradelib, whose names its trees' .gitignore covers. */
const FALLBACK_FILE = 'xv6.out.findings';
const TERMINAL = process.platform === 'win32' ? String.raw`\\.\CONOUT$` : '/dev/tty';
/** A run that is ended after this long a silence was given up on. */
const SILENCE_MS = 5000;
const REMEMBERED_BYTES = 512;

/** Whether a script may read standard error as part of the console's output. */
export function sharesOutput(): boolean {
  if (process.stderr.isTTY) return false;
  const [output, errors] = [1, 2].map((fd) => fstatSync(fd, { bigint: true }));
  return output.dev === errors.dev && output.ino === errors.ino;
}

/**
 * What the lab has to say, beyond what QEMU would. A grade script counts words and prompts in all
 * that it reads, so none of this goes where one is reading, and a failure to write is ignored.
 */
export class Explanations {
  private readonly write: (text: string) => void;
  /** Whether the reader has not seen the console, and must be told which run this is. */
  private readonly isApart: boolean;
  private lastOutputAt = performance.now();
  private recentOutput = '';
  private command = '';
  private hasExplained = false;

  constructor(file: string | undefined) {
    this.isApart = file !== undefined || sharesOutput();
    if (file !== undefined) {
      const fd = openSync(file, 'a');
      this.write = (text) => writeSync(fd, text);
    } else if (this.isApart) this.write = writeAside;
    else this.write = (text) => process.stderr.write(text);
  }

  tell(text: string): void {
    const time = new Date().toLocaleTimeString('en-GB');
    const heading = this.isApart ? `\n[xv6 Lab ${time}] ${this.command}\n` : '';
    const isMidLine = !this.isApart && /[^\n]$/.test(this.recentOutput);
    try {
      this.write(asText(`${isMidLine ? '\n' : ''}${heading}${text}\n`));
    } catch {
      // The run matters more than its explanation.
    }
  }

  noteOutput(data: Uint8Array): void {
    this.lastOutputAt = performance.now();
    const text = this.recentOutput + Buffer.from(data).toString('latin1');
    this.command = text.match(/(?<=^|\n)\$ .+(?=\n)/g)?.at(-1) ?? this.command;
    this.recentOutput = text.slice(-REMEMBERED_BYTES);
  }

  /** Test programs crash and fill the disk on purpose, so mere information is left out. */
  explain(finding: Finding): void {
    if (isInformation(finding)) return;
    this.hasExplained ||= finding.kind === 'panic';
    this.tell(formatFinding(describeFinding(finding)));
  }

  /** Says what everything was doing, if the run was ended while it seemed to hang. */
  explainSilence({ audit, reader, debug }: TerminalRun): void {
    const silentMs = performance.now() - this.lastOutputAt;
    if (!audit || reader || !debug?.isMoving || this.hasExplained || silentMs < SILENCE_MS) return;
    this.tell(`${messages.silent(Math.round(silentMs / 1000))}\n${formatThreads(audit.threads())}`);
  }
}

/** To the terminal at which the script was started, if there is one. */
function writeAside(text: string): void {
  try {
    appendFileSync(TERMINAL, text, { flag: 'r+' });
  } catch {
    appendFileSync(FALLBACK_FILE, text);
  }
}
