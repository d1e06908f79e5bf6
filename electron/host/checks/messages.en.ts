export const english = {
  noReplay: (id: string) => `There is no saved failure of ${id} to replay. Run the check again.`,
  endedEarly: 'The checks ended before their last result.',
  programsDoNotBuild: (output: string) => `The checks' own programs do not build: ${output}`,
  unknownFailure:
    "The check's program failed and gave no known reason: its own memory may be too damaged.",
  atAddress: (address: string) => `, at ${address}`,
};
