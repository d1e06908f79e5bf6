export const english = {
  title: 'Command palette',
  hint: 'Part of a command’s name',
  list: 'Matching commands',
  empty: 'No matching commands',
};
