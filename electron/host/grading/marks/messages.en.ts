import { englishList as list } from '../../hand-in/name-lists.ts';

export const english = {
  counted: (name: string, others: string[], reason: string) =>
    `${name} counts, and not ${list(others)}: ${reason}`,
  reasons: {
    chosen: 'an assistant chose it.',
    onlyOneForThis: 'it is the only one for this assignment.',
    onlyCode: 'it is the only one with code.',
    noCode: 'none has code, and it is the first.',
    sameCode: 'they have the same code.',
    sameScore: 'they differ, but every check gives the same result.',
    ownUpload: 'this student uploaded it, and did not name the other uploader as a partner.',
    uploadedLater: 'it was uploaded later.',
    late: 'it was handed in late, after the other.',
    version: 'its name marks it as a later version.',
    backup: 'the other is named as an old copy.',
    newerFiles: 'the files in it were changed later.',
    newer: 'its file is newer.',
  },
  undecided: (names: string[]) =>
    `These differ, and it is not clear which one should count: ${list(names)}. Choose one.`,
  outdated:
    'Points were overridden for another submission than the one that counts now. Enter them again, or remove them.',
  markedLate: 'It was handed in late. No penalty has been entered.',
  unmarked: {
    report: 'The report has no points yet.',
    defence: 'The oral defence has no points yet.',
  },

  parts: {
    report: 'Report',
    defence: 'Oral defence',
    daysLate: 'Days late',
    latePercent: 'Late penalty in percent',
    score: 'Score for all checks',
  },
  outOfRange: (what: string, max: number) => `${what}: enter a number from 0 to ${max}.`,
  wholeDays: 'Enter a whole number of days.',
  notInCourse: (field: string) =>
    `The course gives no points for this. Set marks.${field} in the course file.`,
  noLatePolicy:
    'The course file has no late policy, so days cannot be turned into a penalty. Enter a percentage.',
  needsComment: (what: string) => `${what}: add a comment that says why. The student will read it.`,
  notChecked: (id: string) => `The submission that counts has no result for the check ${id}.`,
  unknownStudent: (id: string) => `${id} is not on the roster, and no submission has that number.`,
  notOnRoster: (id: string) => `${id} is not on the roster.`,
  notANumber: (id: string) => `"${id}" is not a student number. Without a roster, use only digits.`,
  unknownSubmission: (name: string) =>
    `There is no submission named ${name}. Use its name as the reports show it.`,
  notTheirs: (name: string, id: string) => `${name} is not a submission of ${id}. Assign it first.`,
  assigned: 'An assistant assigned it to its students.',
  assignedBefore: (students: string[]) =>
    `A different file with this name was assigned to ${list(students)}. Assign this one if it is theirs too.`,
};
