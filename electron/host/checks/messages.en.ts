export const english = {
  noReplay: (id: string) => `There is no saved failure of ${id} to replay. Run the check again.`,
  checkId: (id: string) => id,
  checkTitle: (title: string) => `the check “${title}”`,
  causes: 'What to fix',
  costs: (ids: readonly string[], points: number) =>
    `Costs ${ids.join(', ')}: ${Number(points.toFixed(6))} ${points === 1 ? 'point' : 'points'}.`,
  earlierPhase: 'This is in code from an earlier phase.',
  undecided: (ids: readonly string[]) =>
    `The lab could not judge ${ids.join(', ')}. Those points are not in the score, and are left to a person.`,
  hidden: 'Students’ copies lack this check.',
  withheld: (count: number) =>
    `This is a student’s copy of the assignment. Grading also runs ${count === 1 ? 'a hidden check' : `${count} hidden checks`}.`,
  endedEarly: 'The checks ended before their last result.',
  programsDoNotBuild: (output: string) => `The checks' own programs do not build: ${output}`,
  unknownFailure:
    "The check's program failed with an unknown reason. Either its memory is too damaged, or the assignment does not list that reason in its failures.",
  value: (digits: string) => digits,
  hint: (level: number, text: string) => `Hint ${level}: ${text}`,
  atAddress: (address: string) => `, at ${address}`,
};
