import type { Blindness } from '../../../../emulator/rules/auditor.ts';
import type { Wait } from '../../../../emulator/rules/hangs/waits.ts';

export const english = {
  heading: (title: string, isInformation: boolean) =>
    `${isInformation ? 'note' : 'error'}: ${title}`,
  why: 'Why it is wrong:',
  stack: 'Call stack',
  hint: (level: number) => `Hint ${level}:`,
  howToDebug:
    'To debug that moment, run again with --record run.xv6run and open the file in the window.',
  recorded: (file: string) => `The run is recorded in ${file}. Open it in the window to debug it.`,
  hung: 'The run was ended, because it hangs.',
  blind: {
    hangs:
      'Hangs of sleeping processes are not watched for: the lab did not recognise how this kernel keeps its processes, their states and their channels.',
    races:
      "Races and lock order are not watched for: the lab did not recognise this kernel's processes or its acquire.",
  } satisfies Record<Blindness, string>,

  hartIdle: (hart: number) => `Hart ${hart} is idle in the scheduler`,
  hartInProgram: (hart: number, process: string) => `Hart ${hart} runs the program of ${process}`,
  hartInKernel: (hart: number, process: string) => `Hart ${hart} runs the kernel for ${process}`,
  hartAlone: (hart: number) => `Hart ${hart} runs the kernel, with no process`,
  hartSpins: (hart: number, lock: string) => `Hart ${hart} spins on the lock ${lock}`,
  processIs: (process: string, state: string) => `${process} is ${state}`,
  sleepsOn: (process: string, channel: string) => `${process} sleeps on ${channel}`,
  waitsFor: {
    input: (process: string) => `${process} waits for input from the console`,
    time: (process: string) => `${process} waits for the clock`,
    child: (process: string) => `${process} waits for a child`,
    pipe: (process: string) => `${process} waits on a pipe`,
    log: (process: string) => `${process} waits in begin_op for room in the log`,
    disk: (process: string) => `${process} waits for the disk`,
  } satisfies Record<Exclude<Wait['what'], 'lock' | 'other'>, unknown>,
};
