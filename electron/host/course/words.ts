import { translated } from '../language.ts';
import { persian } from './words.fa.ts';

export const english = {
  noCourse: (file: string) => `There is no course file at ${file}.`,
  missingPart: (file: string, field: string, place: string) =>
    `${file} gives ${place} as its "${field}", and there is no such file or folder.`,
  brokenCopy: (cause: string) =>
    `This tree's copy of its course cannot be used. Choose Follow a Course File in the menu to replace it, or give --course.\n${cause}`,
  baseIsSet: 'The course file sets the base, as hand-ins are graded against that tree.',
  badZipName: (field: string) =>
    `A zip name holds ${field} once, ends in .zip, and has none of < > : " | ? * \\ /`,
};

export const words = translated(english, persian);
