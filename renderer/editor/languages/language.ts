import type { languages } from 'monaco-editor/editor.js';

export type LanguageId = 'c' | 'riscv' | 'makefile' | 'linker' | 'perl' | 'markdown' | 'plaintext';

export interface Language {
  id: LanguageId;
  configuration: languages.LanguageConfiguration;
  grammar: languages.IMonarchLanguage;
}

const BY_NAME: [RegExp, LanguageId][] = [
  [/\.([ch]|cc|hh|[ch]pp|[ch]xx)$/i, 'c'],
  [/\.(s|asm)$/i, 'riscv'],
  [/(^|\/)(gnu)?makefile$|\.mk$/i, 'makefile'],
  [/\.lds?$/i, 'linker'],
  [/\.pl$/i, 'perl'],
  [/\.md$/i, 'markdown'],
];

export function languageOf(path: string): LanguageId {
  return BY_NAME.find(([pattern]) => pattern.test(path))?.[1] ?? 'plaintext';
}

/** The inside of a C-style block comment, as a state of a grammar. */
export const BLOCK_COMMENT: languages.IMonarchLanguageRule[] = [
  [/\*\//, 'comment', '@pop'],
  [/[^*]+|\*/, 'comment'],
];
