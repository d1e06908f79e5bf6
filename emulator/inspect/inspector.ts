export type { KernelState as Inspector } from '../kernel/kernel-state.ts';
