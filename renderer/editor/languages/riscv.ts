import { BLOCK_COMMENT, type Language } from './language.ts';

const REGISTER = /(?:zero|ra|sp|gp|tp|fp|t[0-6]|a[0-7]|s(?:1[01]|\d)|x(?:3[01]|[12]?\d))\b/;
const CSR =
  /(?:[ms](?:status|tvec|epc|cause|tval|scratch|ie|ip|counteren|envcfg)|satp|mhartid|m[ei]deleg|stimecmp|time|pmp(?:cfg|addr)\d+)\b/;

/** GNU assembly for RISC-V, with the C preprocessor that `.S` files pass through. */
export const riscv: Language = {
  id: 'riscv',
  configuration: { comments: { lineComment: '#' }, brackets: [['(', ')']] },
  grammar: {
    tokenizer: {
      root: [
        [/^\s*#(?:include|define|undef|ifn?def|if|elif|else|endif)\b/, 'keyword.directive'],
        // The first word of a line is a label, a directive or a mnemonic.
        [/^\s*[\w.$]+:/, 'type'],
        [/^\s*\.[\w.]+/, 'keyword.directive'],
        [/^\s*[a-z][\w.]*/, 'keyword'],
        [/(?:#|\/\/).*/, 'comment'],
        [/\/\*/, 'comment', '@comment'],
        [/"(?:[^"\\]|\\.)*"/, 'string'],
        [/%\w+/, 'keyword.directive'],
        [REGISTER, 'variable'],
        [CSR, 'variable'],
        [/(?:0x[\da-fA-F]+|\d+[bf]?)\b/, 'number'],
        [/[\w.$]+/, 'identifier'],
      ],
      comment: BLOCK_COMMENT,
    },
  },
};
