import { count, z } from './schema.ts';

export const MAX_HARTS = 8;
export const hartCount = z.number().int().min(1).max(MAX_HARTS);

export const StackFrame = z.object({
  /** Hexadecimal, with `0x`. */
  address: z.string(),
  function: z.string().nullable(),
  /** Relative to the tree, with forward slashes. */
  file: z.string().nullable(),
  line: count.nullable(),
});
export type StackFrame = z.infer<typeof StackFrame>;

/** A panic or a trap in the kernel. */
export const Crash = z.object({
  message: z.string(),
  /** For a trap, its cause and address as text. */
  cause: z.string().nullable(),
  hart: count,
  /** Innermost call first. */
  backtrace: z.array(StackFrame),
  /** The kernel did not crash: it needs something of QEMU's that the lab lacks. */
  isLabLimit: z.boolean().optional(),
});
export type Crash = z.infer<typeof Crash>;

export const MachineStatus = z.object({
  /** A stopped or crashed machine that has booted can still be inspected and reset. */
  state: z.enum(['stopped', 'building', 'running', 'paused', 'crashed']),
  /** The machine last booted. `id` changes with every boot. */
  boot: z.object({ id: count, harts: hartCount, ramBytes: count }).nullable(),
  crash: Crash.nullable(),
});
export type MachineStatus = z.infer<typeof MachineStatus>;
