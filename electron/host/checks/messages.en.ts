export const english = {
  noReplay: (id: string) => `There is no saved failure of ${id} to replay. Run the check again.`,
  endedEarly: 'The checks ended before their last result.',
  programsDoNotBuild: (output: string) => `The checks' own programs do not build: ${output}`,
  unknownFailure:
    "The check's program failed with an unknown reason. Either its memory is too damaged, or the assignment does not list that reason in its failures.",
  atAddress: (address: string) => `, at ${address}`,
};
