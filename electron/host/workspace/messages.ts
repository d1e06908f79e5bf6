import { translated } from '../platform/language.ts';
import { english } from './messages.en.ts';
import { persian } from './messages.fa.ts';

export const messages = translated(english, persian);

/** A sentence that is kept, and so is put into words each time it is shown. */
export type Note = () => string;
