/** Tells a mistake in the code from something that only Clang or LLD refuses. */
import type { Diagnostic } from '../../../protocol/build.ts';
import { type Origin, Unsupported } from '../core/errors.ts';
import { messages } from '../core/messages.ts';

const NESTED_FUNCTION = /^function definition is not allowed here/;

/** What GCC is known to accept, by Clang's message. */
const GCC_ONLY = [
  [NESTED_FUNCTION, 'nestedFunction'],
  [/^fields must have a constant size/, 'variableField'],
  [/^non-ASM statement in naked function/, 'nakedFunction'],
  [/^size of register|unsuitable for global register|non-reserved register/, 'registerVariable'],
  [/^cannot compile this /, 'other'],
] as const;

/** Throws `Unsupported` if the first error of a compile is about an extension of GCC's. */
export function requireNoGccExtension(diagnostics: readonly Diagnostic[], source: string): void {
  const errors = diagnostics.filter(({ severity }) => severity === 'error');
  const known = GCC_ONLY.find(([pattern]) => pattern.test(errors[0]?.message ?? ''));
  // A function that lacks its closing brace makes the next one look nested.
  if (!known || errors.some(({ message }) => message === "expected '}'")) return;
  const origin: Origin = { file: errors[0].file ?? source, line: errors[0].line };
  throw new Unsupported(() => messages.compileExtension(messages.extensions[known[1]]), origin);
}

/** The starts of the messages for everyday mistakes. */
const MISTAKE = new RegExp(
  `^(${[
    'expected (?!.*(register|operand|relocatable|absolute|newline))',
    'extraneous |unterminated |missing terminating |unexpected (character|type name)|character <U',
    'use of undeclared |unknown type name|call to undeclared |implicit declaration ',
    'no member named|member reference |incomplete |variable has incomplete|field has incomplete',
    'too (few|many) arguments|called object |subscripted value |indirection requires ',
    'redefinition of|conflicting types|static declaration of|duplicate (case|member)',
    'invalid (operands to|preprocessing|suffix|digit|application)|#e\\w+ without',
    '(assigning to|passing|initializing|returning) .* incompatible |cannot assign |.* not assignable',
    "'(break|continue|case)' statement not|'.*' file not found",
    "undefined reference to '(?!__)|multiple definition of",
    NESTED_FUNCTION.source.slice(1),
  ].join('|')})`,
);

/** Whether GCC would surely refuse the step too. Later errors often only follow from the first. */
export function isPlainMistake(diagnostics: readonly Diagnostic[]): boolean {
  return MISTAKE.test(diagnostics.find(({ severity }) => severity === 'error')?.message ?? '');
}
