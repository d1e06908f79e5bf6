export type { Crash } from '../kernel/crashes.ts';
export type { ProcessRef as NamedProcess } from '../kernel/process-table.ts';
