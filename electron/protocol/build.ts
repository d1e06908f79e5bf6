import { count, z } from './schema.ts';

export const ToolchainName = z.enum(['embedded', 'container', 'host']);
export type ToolchainName = z.infer<typeof ToolchainName>;

export const ToolchainChoice = z.enum(['auto', ...ToolchainName.options]);
export type ToolchainChoice = z.infer<typeof ToolchainChoice>;

export const Diagnostic = z.object({
  /** Relative to the tree, with forward slashes; null when it is about no file. */
  file: z.string().nullable(),
  line: count.nullable(),
  column: count.nullable(),
  severity: z.enum(['error', 'warning', 'note']),
  message: z.string(),
});
export type Diagnostic = z.infer<typeof Diagnostic>;

export const BuildProgress = z.object({
  /** What is being done, or a line that a tool printed. */
  message: z.string(),
  /** From 0 to 1, when it is known. */
  fraction: z.number().nullable(),
});
export type BuildProgress = z.infer<typeof BuildProgress>;

export const BuildReport = z.object({
  ok: z.boolean(),
  toolchain: ToolchainName,
  /** Why this toolchain was used. */
  reason: z.string(),
  diagnostics: z.array(Diagnostic),
  /** When only user programs failed, their names: the tree can boot without them. */
  brokenPrograms: z.array(z.string()),
  seconds: z.number(),
});
export type BuildReport = z.infer<typeof BuildReport>;

export const DoctorItem = z.object({
  id: z.string(),
  title: z.string(),
  /** `absent` is for what is optional; `problem` is for what stops the lab or is half set up. */
  status: z.enum(['ok', 'absent', 'problem']),
  detail: z.string(),
  remedy: z.string().nullable(),
});
export type DoctorItem = z.infer<typeof DoctorItem>;
