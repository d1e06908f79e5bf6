import { translated } from '../language.ts';
import { persian } from './words.fa.ts';

export const english = {
  noPolicy: (file: string) => `There is no policy file at ${file}.`,
  openPolicy: (file: string, place: string) =>
    `The policy ${file} is not trusted, as others than root can change ${place}. Make root its owner, and let nobody else write it.`,
  badDeadline: 'Give a Gregorian date and time with its zone, such as 2027-01-12T11:00:00+03:30',
  badCodeHash: 'Give the line that "xv6lab exam code" prints, not the code itself',
  noEnd: 'An exam needs a "deadline", or "minutes", or both',
  shortCode: (least: number) => `The proctor's code must have at least ${least} characters.`,
  wrongCode: "That is not the proctor's code.",

  seatTaken: 'A candidate has begun on this computer. Ask the proctor to reset it.',
  otherLab: (folder: string) =>
    `Another lab has begun a sitting in ${folder}. Call the proctor: each computer needs a folder of its own, and one lab.`,
  tooLate: "The exam's deadline has passed.",
  satAlready: (id: string) =>
    `${id} has sat this exam on this computer already. Check the number, or ask the proctor.`,
  noCandidate: 'No candidate has begun.',
  noExam: 'This computer is not set for an exam.',
  over: 'This sitting is over.',
  notInExam: 'That is not available during an exam.',
  noChecks: 'The checks are turned off in this exam.',
  commandRefused: (command: string, file: string) =>
    `This computer is set for an exam by ${file}, so "${command}" is not available.`,
};

export const words = translated(english, persian);
