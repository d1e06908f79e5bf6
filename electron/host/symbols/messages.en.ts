export const english = {
  tooLarge: (file: string) => `${file} is too large to be indexed.`,
};
