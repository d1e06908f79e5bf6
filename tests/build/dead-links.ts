/** Finds the links in Markdown files that lead to no file or to no heading. */
import { marked, type Token } from 'marked';
import path from 'node:path';

/** Every token of a Markdown text, at any depth. */
export function tokensOf(markdown: string): Token[] {
  const tokens: Token[] = [];
  void marked.walkTokens(marked.lexer(markdown), (token) => void tokens.push(token));
  return tokens;
}

/** The anchor that GitHub gives a heading. */
function anchorOf(heading: string): string {
  return heading
    .toLowerCase()
    .replace(/[^\p{L}\p{M}\p{N}\u200c _-]/gu, '')
    .replaceAll(' ', '-');
}

/** `read` gives the contents of a file by its path, or undefined if there is no such file. */
export function deadLinks(pages: string[], read: (file: string) => Buffer | undefined): string[] {
  const resolves = (page: string, address: string): boolean => {
    const [file, anchor] = address.split('#').map(decodeURIComponent);
    const target = read(file ? path.posix.join(path.posix.dirname(page), file) : page);
    if (!target || !anchor) return target !== undefined;
    return tokensOf(String(target)).some(
      (token) => token.type === 'heading' && anchorOf(token.text) === anchor,
    );
  };
  return pages.flatMap((page) =>
    tokensOf(String(read(page)))
      .flatMap((token) => (token.type === 'link' || token.type === 'image' ? [token.href] : []))
      .filter((address) => !/^https?:/.test(address) && !resolves(page, address))
      .map((address) => `${page}: ${address}`),
  );
}
