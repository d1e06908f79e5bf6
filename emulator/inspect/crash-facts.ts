export type { CrashFacts } from '../kernel/crashes.ts';
