import { translated } from '../../platform/language.ts';
import { english } from './messages.en.ts';
import { persian } from './messages.fa.ts';

export const messages = translated(english, persian);
