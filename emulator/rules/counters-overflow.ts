import { counterAddress } from '../kernel/counters.ts';
import type { Rule } from './rule.ts';

/** No frame's counter may lie in free memory, or outside the variable that holds the others. */
export const countersOverflow: Rule = ({ kernel, findings, on, report }) => {
  const { elf, memory, scanner } = kernel;

  on(kernel.counters.changing, ({ layout, store, isNewSite }) => {
    const { free } = scanner.owners;
    if (!isNewSite || !free || findings.some(({ kind }) => kind === 'counters-overflow')) return;
    const [first, last] = [scanner.managed[0], scanner.managed[1] - 1];
    const home = elf.symbolAt(counterAddress(layout, (first + last) >> 1));
    for (const frame of [last, first]) {
      const address = counterAddress(layout, frame);
      const outside = home?.size && (address < home.address || address >= home.address + home.size);
      if (outside || free.listOf[memory.frameOf(address)])
        return report({ kind: 'counters-overflow', address }, { frame, store });
    }
  });
};
