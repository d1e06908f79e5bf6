import { BLOCK_COMMENT, type Language } from './language.ts';

export const linkerScript: Language = {
  id: 'linker',
  configuration: {
    comments: { blockComment: ['/*', '*/'] },
    brackets: [
      ['{', '}'],
      ['(', ')'],
    ],
  },
  grammar: {
    tokenizer: {
      root: [
        [/\/\*/, 'comment', '@comment'],
        [/"[^"]*"/, 'string'],
        [/(?:0x[\da-fA-F]+|\d+[KM]?)\b/, 'number'],
        [/[A-Z][A-Z_]+\b/, 'keyword'],
        [/\.[\w.]*/, 'type'],
        [/\w+/, 'identifier'],
      ],
      comment: BLOCK_COMMENT,
    },
  },
};
