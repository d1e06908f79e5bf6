export const english = {
  definition: 'Go to Definition',
  references: 'Find References',
  back: 'Go Back',
  noDefinition: (name: string) => `The tree has no definition of ${name}.`,
};
