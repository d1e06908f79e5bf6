/** What the sources of a tree say about its system calls. */

/** `count` is the argument that holds a buffer's length, and `result` means the call's result. */
export type Parameter =
  | { kind: 'int' | 'unsigned' | 'long' | 'address' | 'string' | 'strings' | 'openMode' }
  /** Text that the call may read or fill in. */
  | { kind: 'text' }
  | { kind: 'buffer'; count: number | 'result' }
  /** A pointer to `length` values of a type, which the call may fill in. */
  | { kind: 'values'; type: string; length: number };

export interface Signature {
  readonly parameters: readonly Parameter[];
  readonly returnsAddress: boolean;
}

const INT: Parameter = { kind: 'int' };
const STRING: Parameter = { kind: 'string' };
const values = (type: string, length = 1): Parameter => ({ kind: 'values', type, length });

/** The calls of xv6 itself, which say more than their C types do. */
const STANDARD = new Map<string, Parameter[]>(
  Object.entries({
    ...{ fork: [], exit: [INT], wait: [values('int')], kill: [INT], getpid: [], uptime: [] },
    ...{ exec: [STRING, { kind: 'strings' }], sbrk: [INT], sleep: [INT], pause: [INT] },
    ...{ pipe: [values('int', 2)], dup: [INT], close: [INT], fstat: [INT, values('struct stat')] },
    read: [INT, { kind: 'buffer', count: 'result' }, INT],
    write: [INT, { kind: 'buffer', count: 2 }, INT],
    ...{ open: [STRING, { kind: 'openMode' }], mknod: [STRING, INT, INT], mkdir: [STRING] },
    ...{ link: [STRING, STRING], unlink: [STRING], chdir: [STRING] },
  } satisfies Record<string, Parameter[]>),
);

const MAX_PARAMETERS = 6;
const COMMENT = /\/\/.*|\/\*[^]*?(?:\*\/|$)/g;
const PROTOTYPE = /^[ \t]*(\w[\w \t]{0,80}[ \t*]{1,20})(\w+)[ \t]*\(([^()]{0,500})\)/gm;
const CALL_NUMBER = /^[ \t]*#[ \t]*define[ \t]+SYS_(\w+)[ \t]+(\d+)\s*$/gm;
const OPEN_FLAG = /^[ \t]*#[ \t]*define[ \t]+(O_\w+)[ \t]+(0x[\da-f]+|\d+)\s*$/gim;
const INTEGER_WORD = /^(un)?signed$|^(char|short|int|long)$/;

export class CallSignatures {
  /** The names of `open`'s flags, by value. */
  readonly openFlags = new Map<number, string>();
  private readonly names = new Map<number, string[]>();
  private readonly declared = new Map<string, Signature>();

  /** `sources` is the text of each file, by its path in the tree. */
  constructor(sources: ReadonlyMap<string, string> = new Map()) {
    for (const [file, source] of sources) {
      if (!/\.h$/i.test(file)) continue;
      const text = source.replace(COMMENT, ' ');
      for (const [, name, number] of text.matchAll(CALL_NUMBER))
        this.names.set(Number(number), [...(this.names.get(Number(number)) ?? []), name]);
      for (const [, name, value] of text.matchAll(OPEN_FLAG))
        this.openFlags.set(Number(value), name);
      if (!/(^|\/)user(\/|\.h$)/i.test(file)) continue;
      for (const [, result, name, list] of text.matchAll(PROTOTYPE)) {
        const declarations = /^\s*(void)?\s*$/.test(list) ? [] : list.split(',');
        const parameters = declarations.slice(0, MAX_PARAMETERS).map(parameterOf);
        this.declared.set(name, { parameters, returnsAddress: result.includes('*') });
      }
    }
  }

  /** As programs spell a call, which may differ from the name of its handler. */
  nameOf(number: number, handler: string | null): string {
    const names = this.names.get(number) ?? [];
    return names.length === 1 ? names[0] : (handler ?? `syscall_${number}`);
  }

  signatureOf(name: string): Signature | undefined {
    // Where the library wraps a call, the call itself is declared with a prefix.
    const declared = this.declared.get(`sys_${name}`) ?? this.declared.get(name);
    const standard = STANDARD.get(name);
    if (!standard) return declared;
    const added = declared?.parameters.slice(standard.length) ?? [];
    return { parameters: [...standard, ...added], returnsAddress: name === 'sbrk' };
  }
}

function parameterOf(declaration: string): Parameter {
  const words: string[] = declaration.replace(/\[.*/s, '').match(/\w+/g) ?? [];
  const [first = '', second] = words.filter((word) => word !== 'const' && word !== 'volatile');
  const depth = declaration.match(/[*[]/g)?.length ?? 0;
  if (depth === 0) {
    if (words.some((word) => /^(long|u?int64(_t)?|size_t)$/.test(word))) return { kind: 'long' };
    return { kind: /^(uint|unsigned)/.test(first) ? 'unsigned' : 'int' };
  }
  if (first === 'char' && depth === 2) return { kind: 'strings' };
  if (first === 'void' || depth > 1) return { kind: 'address' };
  if (first === 'char') return { kind: words.includes('const') ? 'string' : 'text' };
  const isTwoWords = /^(struct|enum|union)$/.test(first) || INTEGER_WORD.test(second ?? '');
  return values(
    isTwoWords ? `${first} ${second}` : first,
    Number(/\[\s*(\d+)/.exec(declaration)?.[1] ?? 1),
  );
}
