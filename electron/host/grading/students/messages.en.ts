import { englishList as list } from '../../hand-in/name-lists.ts';

export const english = {
  notCsv: (file: string) =>
    `${file} is not a CSV file. In your spreadsheet, choose Save As and the type "CSV UTF-8".`,
  rosterTooLarge: (file: string, megabytes: number) =>
    `${file} is over the limit of ${megabytes} MB for a roster.`,
  noColumns: (file: string) =>
    `It is not clear which column of ${file} has the student numbers. Give it the heading "Student number".`,
  emptyRoster: (file: string) => `${file} lists no student.`,
  unclosedQuote: (file: string, line: number) =>
    `${file}, line ${line}: a quotation mark is never closed.`,
  roundedNumber: (file: string, line: number, cell: string) =>
    `${file}, line ${line}: the spreadsheet rounded a student number to ${cell}. Give that column the format 0 in the original file, and save it again.`,
  numberTwice: (file: string, line: number, id: string) =>
    `${file}, line ${line}: ${id} is already listed with another name.`,
  notAStudent: (line: number, text: string) =>
    `Line ${line} has no student number, and was left out: ${text}`,

  noStudents: 'It is not known whose work this is. Assign it to its students.',
  wrongName: (wanted: string) => `It should have been named ${wanted}.`,
  otherStudents: (name: string) => `It contains ${name}, which has a different student number.`,
  notOnRoster: (numbers: string[]) => `Not on the roster: ${list(numbers)}.`,
  doubtfulNumbers: (numbers: string[]) =>
    `These may not be student numbers, so they were not used: ${list(numbers)}.`,
  strangerUploaded: (named: string[], uploader: string) =>
    `It is named for ${list(named)}, but was uploaded by ${uploader}, who is not on the roster.`,
  unknownUploader: (uploader: string) =>
    `It was uploaded by ${uploader}, a name that is not on the roster. Check whose work it is.`,
  notTheUploader: (named: string[], uploaders: string[]) =>
    `It is named for ${list(named)}, but was uploaded by ${list(uploaders)}. It counts only for the uploader.`,
};
