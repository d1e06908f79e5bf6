import type { Language } from './language.ts';

export const makefile: Language = {
  id: 'makefile',
  configuration: { comments: { lineComment: '#' }, brackets: [['(', ')']] },
  grammar: {
    tokenizer: {
      root: [
        [/#.*/, 'comment'],
        [/^ *(?:-?include|ifn?eq|ifn?def|else|endif|define|endef|export|override)\b/, 'keyword'],
        [/^ *[\w.-]+(?=\s*[:+?]?=)/, 'variable'],
        [/^[^\s:=#][^:=#]*(?=:(?!=))/, 'keyword.directive'],
        { include: '@expansions' },
        [/"[^"]*"|'[^']*'/, 'string'],
        [/\\$/, 'comment'],
      ],
      expansions: [
        [/\$[({][\w.-]+[)}]/, 'variable'],
        [/\$[({][a-z-]+(?=\s)/, 'keyword'],
        [/\$[\w@<^*?$]/, 'variable'],
      ],
    },
  },
};
