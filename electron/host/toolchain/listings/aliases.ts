/** The pseudo-instructions that objdump shows, and that courses therefore quote. The first match counts. */
const ALIASES: readonly [RegExp, string][] = [
  [/^addi zero,zero,0$/, 'nop'],
  [/^addi (\w+),zero,/, 'li $1,'],
  [/^addi (\w+,\w+),0$/, 'mv $1'],
  [/^add (\w+),zero,/, 'mv $1,'],
  [/^addiw (\w+,\w+),0$/, 'sext.w $1'],
  [/^andi (\w+,\w+),255$/, 'zext.b $1'],
  [/^xori (\w+,\w+),-1$/, 'not $1'],
  [/^sub(w?) (\w+),zero,/, 'neg$1 $2,'],
  [/^sltiu (\w+,\w+),1$/, 'seqz $1'],
  [/^sltu (\w+),zero,/, 'snez $1,'],
  [/^b(eq|ne|lt|ge) (\w+),zero,/, 'b$1z $2,'],
  [/^blt zero,/, 'bgtz '],
  [/^bge zero,/, 'blez '],
  [/^jal zero,/, 'j '],
  [/^jal ra,/, 'jal '],
  [/^jalr zero,0\(ra\)$/, 'ret'],
  [/^jalr zero,0\((\w+)\)$/, 'jr $1'],
  [/^jalr ra,0\((\w+)\)$/, 'jalr $1'],
  [/^jalr zero,/, 'jr '],
  [/^jalr ra,/, 'jalr '],
  [/^csrrs (\w+,\w+),zero$/, 'csrr $1'],
  [/^csrr([wsc]i?) zero,/, 'csr$1 '],
  [/^sfence\.vma zero,zero$/, 'sfence.vma'],
];

/** An instruction as the emulator's disassembler gives it, in the form that objdump prints. */
export function asObjdump(instruction: string): string {
  const text = instruction.replaceAll(', ', ',');
  const alias = ALIASES.find(([pattern]) => pattern.test(text));
  return (alias ? text.replace(...alias) : text).replace(' ', '\t');
}
