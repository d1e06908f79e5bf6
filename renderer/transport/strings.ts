import { translated } from '../lab/language.ts';
import { persian } from './strings.fa.ts';

export const english = {
  noAnswer: 'The lab is not answering. Open the address it printed.',
};

export const strings = translated(english, persian);
