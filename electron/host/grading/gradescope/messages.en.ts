export const english = {
  score: (score: number, maxScore: number) => `The checks gave ${score} of ${maxScore} points.`,
  needsStaff: (title: string) => `${title} (to be marked by course staff)`,
  couldNotTell: 'The lab could not tell whether this is right. That is not a mistake in your work.',
  notFinal: (points: number) =>
    `This score is not final. The lab could not decide on ${points} points, which course staff must mark by hand.`,
  advice: (text: string) => `Advice: ${text}`,
};
