import { z } from '../../protocol/schema.ts';
import { translated } from './language.ts';
import { english } from './messages.en.ts';
import { persian } from './messages.fa.ts';

export const messages = translated(english, persian);

/** Zod's own messages. */
export const schemaLocale = translated(z.locales.en(), z.locales.fa());
