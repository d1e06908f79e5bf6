import { ToolchainChoice } from './build.ts';
import { Language } from './language.ts';
import { hartCount } from './machine.ts';
import { z } from './schema.ts';

export const Settings = z.object({
  theme: z.enum(['system', 'light', 'dark']),
  language: z.enum(['system', ...Language.options]),
  /** Null follows the tree's `CPUS`. */
  harts: hartCount.nullable(),
  toolchain: ToolchainChoice,
  /** Whether the next boot also looks for races and memory errors. */
  sanitize: z.boolean(),
});
export type Settings = z.infer<typeof Settings>;

export const DEFAULT_SETTINGS: Settings = {
  theme: 'system',
  language: 'system',
  harts: null,
  toolchain: 'auto',
  sanitize: false,
};
