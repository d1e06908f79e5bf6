/** The little that a build must know about C and C++ before a compiler has read them. */

const CXX_SUFFIXES = ['cc', 'cpp', 'cxx', 'c++', 'C'];

export function isCxx(name: string): boolean {
  return CXX_SUFFIXES.some((suffix) => name.endsWith(`.${suffix}`));
}

/** A source or a header. */
export function isCOrCxx(name: string): boolean {
  return isCxx(name) || /\.(c|h|hh|hpp|hxx|inc)$/.test(name);
}

const STRING_OR_COMMENT =
  /"(?:[^"\\\n]|\\[^]){0,4096}"|'(?:[^'\\\n]|\\.){1,8}'|(\/\/.*|\/\*[^]*?(?:\*\/|$))/g;

/** Spaces take the place of the text, so that everything after it keeps its line and column. */
export function blanked(text: string): string {
  return text.replace(/[^\n]/g, ' ');
}

export function withoutComments(text: string): string {
  return text.replace(STRING_OR_COMMENT, (all, comment?: string) => (comment ? blanked(all) : all));
}
