import { translated } from '../language.ts';
import { persian } from './words.fa.ts';

export const english = {
  wholeAddress: 'Open the whole address that xv6 Lab printed.',
  notFound: 'Not found.',
  portInUse: (port: number) => `Port ${port} is in use. Choose another with --port.`,
  portUnusable: (port: number) => `Port ${port} cannot be used. Choose another with --port.`,
};

export const words = translated(english, persian);
