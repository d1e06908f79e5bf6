import { toAsciiDigits } from './digits.ts';
import { count, z } from './schema.ts';

export const ToolchainName = z.enum(['embedded', 'container', 'host']);
export type ToolchainName = z.infer<typeof ToolchainName>;

export const ToolchainChoice = z.enum(['auto', ...ToolchainName.options]);
export type ToolchainChoice = z.infer<typeof ToolchainChoice>;

/** `NAME=VALUE`, as on make's command line. */
const MakeVariable = z
  .string()
  .max(1000)
  .regex(/^[A-Za-z_][\w.-]*=\P{Cc}*$/u);
export const MakeVariables = z.array(MakeVariable).max(100).readonly();
export type MakeVariables = z.infer<typeof MakeVariables>;

/** A variable as someone typed it, in the form that a build takes. Undefined if it is not one. */
export function parseMakeVariable(typed: string): string | undefined {
  const [, name, value = ''] = /^\s*([^=\s]*)\s*=\s*([^]*)$/.exec(typed) ?? [];
  const digits = toAsciiDigits(value);
  return MakeVariable.safeParse(`${name ?? ''}=${/^\d+$/.test(digits) ? digits : value}`).data;
}

/** A line of variables, where quotes keep a value's spaces. Undefined if a word is not a variable. */
export function parseMakeVariables(typed: string): MakeVariables | undefined {
  const line = typed.replace(/\p{Cf}/gu, '');
  const word = /(?:[^\s"']|"[^"]*"|'[^']*')+/g;
  if (line.replace(word, '').trim() !== '') return undefined;
  const unquoted = (line.match(word) ?? []).map((each) => each.replace(/(["'])(.*?)\1/g, '$2'));
  return MakeVariables.safeParse(unquoted.map(parseMakeVariable)).data;
}

/** Where the window stores that line, among a tree's views. */
export const MAKE_VIEW = { key: 'make', version: 1 } as const;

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
