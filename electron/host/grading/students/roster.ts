/** The students of a class, and the ways to look one up. A look-up that fits two students fails. */
import { toAsciiDigits } from '../../../protocol/digits.ts';
import type { Upload } from './platforms.ts';

/** A field that the roster lacks is empty. */
export interface Student {
  /** The student number, or else the first of the other fields that identifies them. */
  readonly id: string;
  readonly name: string;
  readonly number: string;
  readonly email: string;
  readonly username: string;
  readonly canvasId: string;
  /** Moodle's id for them in one assignment. */
  readonly participant: string;
  readonly group: string;
  readonly section: string;
  /** Their row of the file. */
  readonly cells: readonly string[];
}

/** Ignores case, accents, digits' script, and the Arabic forms of Persian letters. */
export function wordsOf(text: string): string[] {
  const plain = toAsciiDigits(text)
    .normalize('NFKD')
    .replace(/[\p{M}\u0640'’]/gu, '')
    .replace(/[يى]/g, 'ی')
    .replaceAll('ك', 'ک');
  return plain.toLowerCase().match(/[\p{L}\d]+/gu) ?? [];
}

/** Excel drops leading zeros. */
const keyOf = (text: string): string =>
  toAsciiDigits(text)
    .toLowerCase()
    .replace(/^0+(?=\d+$)/, '');

/** "Jane Doe", "Doe, Jane" and Canvas's `doejane` are one name. */
function spellingsOf(name: string): string[] {
  const words = wordsOf(name);
  return words.map((_, at) => [...words.slice(at), ...words.slice(0, at)].join(''));
}

class Index {
  private readonly entries = new Map<string, Set<Student>>();

  constructor(students: readonly Student[], keysOf: (student: Student) => string[]) {
    for (const student of students) {
      for (const key of keysOf(student).filter(Boolean))
        this.entries.set(key, (this.entries.get(key) ?? new Set<Student>()).add(student));
    }
  }

  all(key: string): Student[] {
    return [...(this.entries.get(key) ?? [])];
  }

  only(key: string): Student | undefined {
    const found = this.all(key);
    return found.length === 1 ? found[0] : undefined;
  }
}

export class Roster {
  private readonly ids: Index;
  private readonly aliases: Index;
  private readonly names: Index;
  private readonly groups: Index;

  constructor(
    readonly students: readonly Student[],
    /** The file's headings, or none if it has none. */
    readonly headings: readonly string[] = [],
    /** About the rows that name no student. */
    readonly warnings: readonly string[] = [],
  ) {
    this.ids = new Index(students, ({ id }) => [keyOf(id)]);
    this.aliases = new Index(students, ({ number, email, username }) => {
      const logins = [number, username.split('@')[0], email.split('@')[0]];
      const digits = logins.flatMap((login) => /^[a-z]*(\d{5,})$/i.exec(login)?.[1] ?? []);
      return [email, username, ...logins, ...digits].map(keyOf);
    });
    this.names = new Index(students, ({ name }) => spellingsOf(name));
    this.groups = new Index(students, ({ group }) => [wordsOf(group).join('')]);
  }

  /** By student number, user name or email address. */
  find(text: string): Student | undefined {
    return this.ids.only(keyOf(text)) ?? this.aliases.only(keyOf(text));
  }

  /** By their whole name. */
  findNamed(name: string): Student | undefined {
    return this.names.only(wordsOf(name).join(''));
  }

  findOnCanvas(id: string): Student | undefined {
    return this.students.find(({ canvasId }) => canvasId === id);
  }

  /** Only Canvas's ids prove that an uploader is not in the class: a name may be spelt otherwise. */
  isStranger({ platform, id, name }: Upload): boolean {
    const hasIds = this.students.every(({ canvasId }) => canvasId !== '');
    // An anonymous download has no names, and other ids.
    return platform === 'canvas' && name !== '' && hasIds && !this.findOnCanvas(id);
  }

  /** False if the uploader's name has no word in common with those of the students `ids`. */
  mayHaveUploaded({ name }: Upload, ids: readonly string[]): boolean {
    const spelling = wordsOf(name).join('');
    const words = ids.flatMap((id) => wordsOf(this.find(id)?.name ?? ''));
    return spelling === '' || words.length === 0 || words.some((word) => spelling.includes(word));
  }

  /** Who uploaded a file: one student, a group, or nobody if the roster cannot tell. */
  uploadersOf({ platform, id, name }: Upload, isNameShared: boolean): Student[] {
    const spelling = wordsOf(name).join('');
    const group = this.groups.all(spelling);
    if (group.length > 0) return group;
    const namesakes = this.names.all(spelling);
    const byName = namesakes.length === 1 && !isNameShared ? namesakes[0] : undefined;
    let student: Student | undefined;
    if (platform === 'blackboard') student = this.find(id);
    else if (platform === 'canvas') {
      // A namesake with another Canvas id is someone else.
      student = this.findOnCanvas(id) ?? (byName?.canvasId === '' ? byName : undefined);
    } else {
      // In that place there may be a group's id, or an id from another assignment's roster.
      const byId = this.students.find(({ participant }) => id !== '' && participant === id);
      const isConfirmed = byId && (byId.name === '' || namesakes.includes(byId));
      const numbers = name.match(/\d{6,}/g) ?? [];
      const byNumber = numbers.length === 1 ? this.find(numbers[0]) : undefined;
      student = isConfirmed ? byId : (byNumber ?? byName);
    }
    return student ? [student] : [];
  }
}
