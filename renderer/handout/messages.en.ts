import { english as checks } from '../checks/messages.en.ts';

export const english = {
  title: 'Handout',
  noTree: 'Open an xv6 folder to read the handout',
  unavailable: 'The handout cannot be shown',
  retry: 'Retry',
  otherLanguage: 'This course has its handout only in Persian.',

  steps: 'Steps',
  allSteps: 'All steps',
  progress: 'Progress through the steps',
  previous: 'Previous step',
  next: 'Next step',
  nextUp: 'Next',

  checks: 'Checks of this step',
  runChecks: (count: number): string => (count === 1 ? 'Run this check' : 'Run these checks'),
  details: 'Details',
  states: {
    ...checks.states,
    noPoints: 'No points yet',
    partial: 'Partly run',
    outdated: 'Outdated',
  },
  outdated: (verdict: string) => `${verdict}, but files have changed since then.`,

  openCode: (path: string) => `Open ${path}`,
  noFile: (file: string) => `Your tree has no file ${file}.`,
  noDefinition: (name: string, file: string) =>
    `${name} is not defined in your tree. The handout expects it in ${file}.`,
  picture: 'Picture',
  enlarge: 'Show the picture larger',
  badPicture: (name: string) => `${name} is not a well-formed SVG picture with a viewBox.`,
};
