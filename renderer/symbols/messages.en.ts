export const english = {
  fileSymbols: 'Go to symbol in this file',
  treeSymbols: 'Go to symbol in all files',
  symbols: {
    hint: 'Part of a symbol’s name',
    list: 'Matching symbols',
    empty: 'No matching symbols',
  },
  noDefinition: (name: string) => `The tree has no definition of ${name}.`,
};
