import type { SymbolKind } from '../../protocol/symbols.ts';
import type { Token } from './tokens.ts';

export interface Declaration {
  readonly name: Token;
  readonly kind: SymbolKind;
  /** The tokens that declare it, without a body or an initial value. */
  readonly spelling?: () => readonly Token[];
  /** C keeps tags, members and labels apart from ordinary names. */
  readonly space: 'ordinary' | 'tag' | 'member' | 'label';
  /** False for a prototype or an `extern`. */
  readonly defines: boolean;
  /** A `program`'s name is seen by the linker; a `file`'s only there and where that is included. */
  readonly reach: 'program' | 'file' | 'block';
  /** For a block's name: its first and last token. The end is missing in a block left open. */
  readonly block?: Block;
  /** The tag or typedef name of its type, or of what it points to, holds or returns. */
  readonly type?: string;
  /** For a member, the `type` of the structure that holds it. */
  readonly owner?: string;
}

interface Block {
  readonly start: Token;
  end?: Token;
}

const words = (list: string): Set<string> => new Set(list.split(' '));
const TAGS = words('struct union enum');
const BASIC_TYPES = words('void char short int long float double signed unsigned _Bool');
const QUALIFIERS = words(
  'static extern typedef inline __inline __inline__ const volatile register restrict auto _Noreturn _Atomic',
);
const ATTRIBUTES = words('__attribute__ _Alignas asm __asm__');
const STATEMENTS = words(
  'if else while do for switch case default return break continue goto sizeof',
);
const CLOSERS: Readonly<Record<string, string | undefined>> = { '(': ')', '[': ']', '{': '}' };
/** Deeper nesting is skipped, so that no file can overflow the stack. */
const MAX_DEPTH = 100;

export function isKeyword(text: string): boolean {
  return [TAGS, BASIC_TYPES, QUALIFIERS, ATTRIBUTES, STATEMENTS].some((set) => set.has(text));
}

/** What encloses a declaration. With neither, it is at file scope. */
interface Context {
  readonly block?: Block;
  readonly owner?: string;
}

interface Specifiers {
  readonly storage: Set<string>;
  type?: string;
}

/**
 * Finds the declarations in C that has not been preprocessed. It needs no headers: a name followed
 * by another is assumed to be a type. It skips what it does not understand.
 */
export class CParser {
  private readonly found: Declaration[] = [];
  private next = 0;
  private depth = 0;

  constructor(
    private readonly path: string,
    private readonly tokens: readonly Token[],
  ) {}

  declarations(): Declaration[] {
    while (!this.isDone) {
      if (this.startsDeclaration()) this.declaration({});
      else this.skipItem();
    }
    return this.found;
  }

  private get isDone(): boolean {
    return this.next >= this.tokens.length;
  }

  private peek(distance = 0): string {
    return this.tokens.at(this.next + distance)?.text ?? '';
  }

  private isName(distance = 0): boolean {
    const token = this.tokens.at(this.next + distance);
    return token?.kind === 'name' && !isKeyword(token.text);
  }

  private accept(text: string): boolean {
    if (this.peek() !== text) return false;
    this.next++;
    return true;
  }

  /** One token, or all from a bracket to the matching one. */
  private skipItem(): void {
    const opener = this.tokens[this.next++]?.text;
    const closer = CLOSERS[opener];
    for (let open = typeof closer === 'string' ? 1 : 0; open > 0 && !this.isDone; this.next++) {
      // A bracket left open while typing must not swallow the rest of the file.
      if (
        opener !== '{' &&
        (this.peek() === ';' || this.peek() === '}') &&
        this.tokens[this.next].column === 1
      )
        return;
      if (this.peek() === opener) open++;
      if (this.peek() === closer) open--;
    }
  }

  private skipUntil(...ends: string[]): void {
    while (!this.isDone && !ends.includes(this.peek()) && this.peek() !== '}') this.skipItem();
  }

  private spelling(...ranges: [start: number, end: number][]): () => Token[] {
    return () => ranges.flatMap((range) => this.tokens.slice(...range));
  }

  private startsDeclaration(): boolean {
    const first = this.peek();
    if ([TAGS, BASIC_TYPES, QUALIFIERS].some((set) => set.has(first))) return true;
    if (first === '__attribute__') return true;
    if (!this.isName()) return false;
    let distance = 1;
    while (this.peek(distance) === '*' || QUALIFIERS.has(this.peek(distance))) distance++;
    // Such as `uint64 (*calls[])(void)`, which a call like `free(*p)` is not.
    if (this.peek(distance) === '(' && this.peek(distance + 1) === '*' && this.isName(distance + 2))
      return this.peek(distance + 3) === ')' && this.peek(distance + 4) === '(';
    return (
      this.isName(distance) &&
      ['=', ';', ',', '[', '(', ')', ':', '__attribute__'].includes(this.peek(distance + 1))
    );
  }

  private declaration(context: Context): void {
    const start = this.next;
    const specifiers = this.specifiers(context);
    const { storage, type } = specifiers;
    const typeEnd = this.next;
    do {
      const from = this.next;
      const { name, parameters } = this.declarator();
      const hasBody = parameters !== undefined && this.peek() === '{';
      if (name) {
        const defines = parameters ? hasBody || storage.has('typedef') : !storage.has('extern');
        const isPrivate = storage.has('static') || storage.has('typedef');
        const block = defines ? context.block : undefined;
        const { owner } = context;
        const reach = block ? 'block' : isPrivate || owner ? 'file' : 'program';
        const space = owner ? 'member' : 'ordinary';
        const kind = storage.has('typedef')
          ? 'type'
          : owner
            ? 'member'
            : parameters
              ? 'function'
              : 'variable';
        const spelling = this.spelling([start, typeEnd], [from, this.next]);
        this.found.push({ name, kind, spelling, space, defines, reach, block, type, owner });
      }
      // A function's body is one block with its parameters.
      if (hasBody) return this.compound(parameters, parameters);
      if (parameters) parameters.end = this.tokens[this.next - 1];
      if (this.peek() === '=' || this.peek() === ':') this.skipUntil(',', ';');
    } while (this.accept(','));
    if (!this.accept(';') && this.next === start) this.next++;
  }

  private specifiers(context: Context): Specifiers {
    const specifiers: Specifiers = { storage: new Set() };
    for (let hasType = false; ;) {
      const text = this.peek();
      if (ATTRIBUTES.has(text)) this.skipAttribute();
      else if (QUALIFIERS.has(text)) specifiers.storage.add(this.tokens[this.next++].text);
      else if (TAGS.has(text)) [specifiers.type, hasType] = [this.tagged(context), true];
      else if (BASIC_TYPES.has(text) || (!hasType && this.isName())) {
        if (this.isName()) specifiers.type = text;
        hasType = true;
        this.next++;
      } else return specifiers;
    }
  }

  private skipAttribute(): void {
    this.next++;
    if (this.peek() === '(') this.skipItem();
  }

  /** A structure, union or enumeration. One with no tag is named by where it is. */
  private tagged(context: Context): string {
    const range: [number, number] = [this.next, this.next];
    const keyword = this.tokens[this.next++];
    while (ATTRIBUTES.has(this.peek())) this.skipAttribute();
    const name = this.isName() ? this.tokens[this.next++] : undefined;
    const type = `${keyword.text} ${name?.text ?? `${this.path}:${keyword.line}:${keyword.column}`}`;
    if (this.peek() !== '{' || this.depth > MAX_DEPTH) return type;
    const spelling = this.spelling(range);
    if (name)
      this.found.push({ name, kind: 'type', spelling, space: 'tag', defines: true, reach: 'file' });
    this.next++;
    this.depth++;
    while (!this.isDone && !this.accept('}')) {
      if (keyword.text === 'enum') this.enumerator(context);
      else if (this.startsDeclaration()) this.declaration({ owner: type });
      else this.skipItem();
    }
    this.depth--;
    range[1] = this.next;
    return type;
  }

  private enumerator({ block }: Context): void {
    const [start, isNamed] = [this.next, this.isName()];
    this.skipUntil(',');
    if (isNamed) {
      const [name, reach] = [this.tokens[start], block ? 'block' : 'file'] as const;
      const spelling = this.spelling([start, this.next]);
      this.found.push({
        name,
        kind: 'constant',
        spelling,
        space: 'ordinary',
        defines: true,
        reach,
        block,
      });
    }
    this.accept(',');
  }

  /** For a function, it also declares the parameters, in a block that it returns. */
  private declarator(): { name?: Token; parameters?: Block } {
    let open = 0;
    for (; ; this.next++) {
      while (ATTRIBUTES.has(this.peek())) this.skipAttribute();
      if (this.peek() === '(' && this.peek(1) === '*') open++;
      else if (this.peek() !== '*' && !QUALIFIERS.has(this.peek())) break;
    }
    const name = this.isName() ? this.tokens[this.next++] : undefined;
    const isFunction = name && this.peek() === '(' && this.depth <= MAX_DEPTH;
    const parameters = isFunction ? this.parameters() : undefined;
    for (;;) {
      if (ATTRIBUTES.has(this.peek())) this.skipAttribute();
      else if (this.peek() === '[' || this.peek() === '(') this.skipItem();
      else if (open > 0 && this.accept(')')) open--;
      else return { name, parameters };
    }
  }

  private parameters(): Block {
    const block: Block = { start: this.tokens[this.next++] };
    this.depth++;
    do {
      const start = this.next;
      const { type } = this.specifiers({ block });
      const { name, parameters } = this.declarator();
      if (parameters) parameters.end = this.tokens[this.next - 1];
      const spelling = this.spelling([start, this.next]);
      if (name)
        this.found.push({
          name,
          kind: 'variable',
          spelling,
          space: 'ordinary',
          defines: true,
          reach: 'block',
          block,
          type,
        });
      this.skipUntil(',', ')', ';', '{');
    } while (this.accept(','));
    this.depth--;
    this.accept(')');
    return block;
  }

  private compound(block: Block, whole: Block): void {
    this.next++;
    while (!this.isDone && this.peek() !== '}') this.statement(block, whole);
    block.end = this.tokens.at(this.next++);
  }

  /** `whole` is the function's block, to which labels belong. */
  private statement(block: Block, whole: Block): void {
    const first = this.tokens.at(this.next);
    if (!first || first.text === '}') return;
    if (this.depth > MAX_DEPTH) return this.skipItem();
    this.depth++;
    if (first.text === '{') this.compound({ start: first }, whole);
    else if (first.text === 'for') this.forLoop(first, whole);
    else if (['if', 'while', 'switch', 'else', 'do'].includes(first.text)) {
      this.next++;
      if (this.peek() === '(' && first.text !== 'else' && first.text !== 'do') this.skipItem();
      // Not nested, so that a long chain of `else if` stays shallow.
    } else if (first.text === 'case' || first.text === 'default') {
      this.skipUntil(':', ';');
      this.accept(':');
    } else if (this.isName() && this.peek(1) === ':') {
      this.found.push({
        name: first,
        kind: 'label',
        space: 'label',
        defines: true,
        reach: 'block',
        block: whole,
      });
      this.next += 2;
    } else if (this.startsDeclaration()) this.declaration({ block });
    else {
      this.skipUntil(';', '{');
      this.accept(';');
    }
    this.depth--;
  }

  private forLoop(start: Token, whole: Block): void {
    const block: Block = { start };
    this.next++;
    if (this.accept('(') && this.startsDeclaration()) this.declaration({ block });
    this.skipUntil(')', '{');
    this.accept(')');
    // A statement's head, such as `if (…)`, comes as a statement of its own.
    const isUnfinished = (): boolean =>
      this.peek() === 'else' || ![';', '}'].includes(this.tokens[this.next - 1]?.text);
    do this.statement(block, whole);
    while (!this.isDone && this.peek() !== '}' && isUnfinished());
    block.end = this.tokens.at(this.next - 1);
  }
}
