import { counterAddress } from '../kernel/counter-layout.ts';
import type { Rule } from './rule.ts';

/** No frame's counter may lie in free memory, or outside the variable that holds the others. */
export const countersOverflow: Rule = ({ kernel, findings, on, report }) => {
  on(kernel.counters.changing, ({ layout, store, isNewSite }) => {
    const { overflow: frame } = layout;
    if (frame === undefined || !isNewSite) return;
    if (findings.some(({ kind }) => kind === 'counters-overflow')) return;
    report({ kind: 'counters-overflow', address: counterAddress(layout, frame) }, { frame, store });
  });
};
