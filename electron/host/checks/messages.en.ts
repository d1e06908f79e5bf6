export const english = {
  noReplay: (id: string) => `No failure of ${id} is kept. Run the check again.`,
  endedEarly: 'The checks ended before their last result.',
  programsDoNotBuild: (output: string) => `The checks' own programs do not build: ${output}`,
};
