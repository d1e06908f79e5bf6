export const english = {
  noAnswer: 'The lab is not answering. Open the address it printed.',
};
