/** Without a roster, the numbers in a whole class's names show which of them are not students'. */

export interface ClassNumbers {
  /** Whether it looks like another in the class, as the numbers of one university do. */
  readonly isUsual: (number: string) => boolean;
  /** Whether it comes with many different partners, as a course's code does. */
  readonly isShared: (number: string) => boolean;
}

const MAX_TEAMS = 2;

/** Whether two numbers have the same length and the same first `digits`. */
export const areAlike = (a: string, b: string, digits: number): boolean =>
  a.length === b.length && a.slice(0, digits) === b.slice(0, digits);

/** Each of `teams` is the numbers in one name. */
export function classNumbersOf(teams: readonly string[][]): ClassNumbers {
  const all = [...new Set(teams.flat())];
  const isShared = (number: string): boolean => {
    const partners = teams
      .filter((team) => team.includes(number))
      .map((team) => team.filter((other) => other !== number).sort());
    // A team of three may leave a member out of one name, so only the first partner is counted.
    return new Set(partners.flatMap((each) => each[0] ?? [])).size > MAX_TEAMS;
  };
  const isUsual = (number: string): boolean =>
    all.some((other) => other !== number && areAlike(number, other, 1));
  return { isUsual, isShared };
}
