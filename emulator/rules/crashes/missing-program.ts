import { argument, intArgument } from '../../kernel/system-calls.ts';
import type { Rule } from '../rule.ts';

const MAX_PATH = 128;

/** Points out a program that cannot start because it was never put on the disk. */
export const missingProgram: Rule = ({ kernel, options: { unlisted }, on, report }) => {
  if (!unlisted?.programs.length) return;
  const { memory, machine } = kernel;
  const source = { address: '', function: null, file: 'Makefile', line: unlisted.line };

  on(kernel.activity.entered, (entry, hart) => {
    if (entry.operation !== 'exec') return;
    const text = memory.translate(kernel.rootOn(hart), Number(argument(hart, 0)));
    const program = memory.string(text ?? 0, MAX_PATH).replace(/^\.?\//, '');
    if (!unlisted.programs.includes(program)) return;
    entry.onEnd((back) => {
      if (!back || intArgument(back, 0) >= 0) return;
      const blame = {
        backtrace: [],
        source,
        operation: null,
        at: machine.instructions,
        hart: back.id,
      };
      report({ kind: 'missing-program', program }, { blame });
    });
  });
};
