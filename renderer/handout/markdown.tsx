/** Markdown as React elements. No text ever becomes markup, so raw HTML is shown as it is typed. */
import { Lexer, type MarkedToken, type Token, type Tokens } from 'marked';
import { type ComponentType, Fragment, memo, type ReactNode } from 'react';

/** The components for links and pictures. */
export interface Embeds {
  Link: ComponentType<{ address: string; bare: boolean; children: ReactNode }>;
  Picture: ComponentType<{ address: string; description: string }>;
}

const MAX_MARKS = 500;

/** Matching emphasis markers takes quadratic time, so a paragraph full of them is left as typed. */
class BoundedLexer extends Lexer {
  override inlineTokens(text: string, tokens: Token[] = []): Token[] {
    if (text.split(/[*_~]/).length <= MAX_MARKS) return super.inlineTokens(text, tokens);
    tokens.push({ type: 'text', raw: text, text });
    return tokens;
  }
}

const ENTITIES = new Map(
  Object.entries({
    amp: '&',
    lt: '<',
    gt: '>',
    quot: '"',
    nbsp: '\u00a0',
    zwnj: '\u200c',
    lrm: '\u200e',
    rlm: '\u200f',
  }),
);

function withEntities(text: string): string {
  return text.replace(/&(?:#(\d{1,7})|#x([\da-f]{1,6})|(\w+));/gi, (all, decimal, hex, name) => {
    if (name) return ENTITIES.get(name) ?? all;
    const code = decimal ? Number(decimal) : parseInt(hex, 16);
    return code > 0 && code <= 0x10ffff ? String.fromCodePoint(code) : all;
  });
}

function table({ header, rows }: Tokens.Table, embeds: Embeds): ReactNode {
  const cells = (Cell: 'th' | 'td', row: Tokens.TableCell[]): ReactNode =>
    row.map(({ tokens, align }, column) => (
      <Cell key={column} className={align ? `align-${align}` : undefined}>
        {elements(tokens, embeds)}
      </Cell>
    ));
  return (
    <div className="handout-table">
      <table>
        <thead>
          <tr>{cells('th', header)}</tr>
        </thead>
        <tbody>
          {rows.map((row, index) => (
            <tr key={index}>{cells('td', row)}</tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

function element(token: MarkedToken, embeds: Embeds): ReactNode {
  const inside = (tokens: Token[]): ReactNode => elements(tokens, embeds);
  switch (token.type) {
    case 'space':
    case 'def':
      return null;
    case 'heading':
      // The step's title is the h2.
      return token.depth <= 2 ? <h3>{inside(token.tokens)}</h3> : <h4>{inside(token.tokens)}</h4>;
    case 'paragraph':
      return <p>{inside(token.tokens)}</p>;
    case 'blockquote':
      return <blockquote>{inside(token.tokens)}</blockquote>;
    case 'list':
      if (!token.ordered) return <ul>{inside(token.items)}</ul>;
      return <ol start={Number(token.start)}>{inside(token.items)}</ol>;
    case 'list_item':
      return <li>{inside(token.tokens)}</li>;
    case 'checkbox':
      return token.checked ? '☑ ' : '☐ ';
    case 'table':
      return table(token, embeds);
    case 'code':
      return <pre className="code">{token.text}</pre>;
    case 'hr':
      return <hr />;
    case 'br':
      return <br />;
    case 'strong':
      return <strong>{inside(token.tokens)}</strong>;
    case 'em':
      return <em>{inside(token.tokens)}</em>;
    case 'del':
      return <del>{inside(token.tokens)}</del>;
    case 'codespan':
      return <code className="code">{token.text}</code>;
    case 'link':
      return (
        <embeds.Link address={token.href} bare={token.href.endsWith(token.text)}>
          {inside(token.tokens)}
        </embeds.Link>
      );
    case 'image':
      return <embeds.Picture address={token.href} description={withEntities(token.text)} />;
    case 'text':
      return token.tokens ? inside(token.tokens) : withEntities(token.text);
    case 'escape':
      return token.text;
    case 'html':
      return token.block ? <p>{token.raw}</p> : token.raw;
  }
}

function elements(tokens: Token[], embeds: Embeds): ReactNode {
  return tokens.map((token, index) => (
    <Fragment key={index}>{element(token as MarkedToken, embeds)}</Fragment>
  ));
}

export const Markdown = memo(function Markdown(props: {
  text: string;
  embeds: Embeds;
  inline?: boolean;
}): ReactNode {
  const { text, embeds, inline } = props;
  try {
    const lexer = new BoundedLexer();
    return elements(inline ? lexer.inlineTokens(text) : lexer.lex(text), embeds);
  } catch {
    // Nested deeper than the stack allows.
    return text;
  }
});

const TEXT_ONLY: Embeds = {
  Link: ({ children }) => children,
  Picture: ({ description }) => description,
};

/** A title or a question, without links, since it may itself be clickable. */
export function InlineMarkdown({ text }: { text: string }): ReactNode {
  return <Markdown inline text={text} embeds={TEXT_ONLY} />;
}
