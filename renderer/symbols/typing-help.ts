/** Completion, signature help and hovers for C. */
import type { Completion, SymbolKind } from '../../electron/protocol/symbols.ts';
import { request } from '../core/index.ts';
import { literally, plainText } from '../editor/markdown.ts';
import { monaco } from '../editor/monaco.ts';
import { quietly } from './queries.ts';

const { CompletionItemKind: Kind } = monaco.languages;

const KINDS: Record<SymbolKind, monaco.languages.CompletionItemKind> = {
  function: Kind.Function,
  variable: Kind.Variable,
  member: Kind.Field,
  macro: Kind.Constant,
  constant: Kind.EnumMember,
  type: Kind.Struct,
  label: Kind.Reference,
  keyword: Kind.Keyword,
  file: Kind.File,
};

const INCLUDE = /^\s*#\s*include\s*"/;

/** What is shown beside a name: a function's parameters and type, or any other name's type or value. */
function labelOf({ name, detail }: Completion): monaco.languages.CompletionItemLabel {
  const [, before = detail, parameters, after = ''] =
    new RegExp(`^(.*?)\\b${name.replace(/\W/g, '.')}\\b(\\(.*?\\)(?= |$))?(.*)$`).exec(detail) ??
    [];
  const type = before.startsWith('#')
    ? parameters
      ? ''
      : after
    : before + after.replace(/__attribute__.*/, '');
  return {
    label: name,
    detail: parameters,
    description: type.replace(/^(static|extern|inline) /g, '').trim(),
  };
}

const completion: monaco.languages.CompletionItemProvider = {
  triggerCharacters: ['.', '>', '"', '/'],
  async provideCompletionItems(model, position, { triggerCharacter }) {
    const { lineNumber, column } = position;
    const text = model.getLineContent(lineNumber);
    const before = text.slice(0, column - 1);
    const include = INCLUDE.exec(before)?.[0];
    const isWanted = include
      ? !before.includes('"', include.length)
      : !triggerCharacter || /([\w)\]]\.|->)$/.test(before);
    const start = include ? include.length + 1 : model.getWordUntilPosition(position).startColumn;
    if (!isWanted || (!include && /\b\d\w*\.?$/.test(before))) return { suggestions: [] };

    const found = await quietly(model, { lineNumber, column: start }, (query) =>
      request('symbols.complete', query),
    );
    // A header's name replaces the rest of the old one, and its closing quote.
    const rest = include ? (/^[^"]*"/.exec(text.slice(column - 1))?.[0].length ?? 0) : 0;
    const range = new monaco.Range(lineNumber, start, lineNumber, column + rest);
    const suggestions = (found ?? []).map((each) => ({
      label: labelOf(each),
      kind: KINDS[each.kind],
      detail: each.detail,
      documentation: each.comment || undefined,
      insertText: include ? `${each.name}"` : each.name,
      sortText: `${each.rank} ${each.name}`,
      range,
    }));
    return { suggestions };
  },
};

const signatures: monaco.languages.SignatureHelpProvider = {
  signatureHelpTriggerCharacters: ['(', ','],
  signatureHelpRetriggerCharacters: [')'],
  async provideSignatureHelp(model, position) {
    const found = await quietly(model, position, (query) => request('symbols.signature', query));
    if (!found) return null;
    const parameters = found.parameters.map((label) => ({ label }));
    const signature = { label: found.code, documentation: found.comment || undefined, parameters };
    const value = { signatures: [signature], activeSignature: 0, activeParameter: found.active };
    return { value, dispose: () => undefined };
  },
};

const hover: monaco.languages.HoverProvider = {
  async provideHover(model, position) {
    if (!model.getWordAtPosition(position)) return null;
    const found = await quietly(model, position, (query) => request('symbols.hover', query));
    if (!found) return null;
    const notes = [
      found.comment && plainText(found.comment),
      `*${plainText(`${found.path}:${found.line}`)}*`,
    ];
    return {
      contents: [{ value: literally(found.code) }, { value: notes.filter(Boolean).join('\n\n') }],
    };
  },
};

export function startTypingHelp(): void {
  monaco.languages.registerCompletionItemProvider('c', completion);
  monaco.languages.registerSignatureHelpProvider('c', signatures);
  monaco.languages.registerHoverProvider('c', hover);
}
