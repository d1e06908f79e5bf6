import { translated } from '../host/platform/language.ts';
import { english } from './run-messages.en.ts';
import { persian } from './run-messages.fa.ts';

export const messages = translated(english, persian);
