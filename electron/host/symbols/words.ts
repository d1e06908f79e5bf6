import { translated } from '../language.ts';
import { persian } from './words.fa.ts';

export const english = {
  tooLarge: (file: string) => `${file} is too large to be indexed.`,
};

export const words = translated(english, persian);
