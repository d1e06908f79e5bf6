/** Renames a symbol across the tree, or refuses where that might change what the code means. */
import { LabError } from '../../protocol/errors.ts';
import type { SymbolQuery, TextEdit } from '../../protocol/symbols.ts';
import { isKeyword } from './c-parser.ts';
import type { CodeTree } from './code-tree.ts';
import { afterEdits, replaceToken } from './edits.ts';
import { messages } from './messages.ts';
import { meaningsAt, usesOf } from './navigation.ts';
import { type Found, sideOf } from './resolver.ts';

function refuse(message: string): never {
  throw new LabError('invalid', message);
}

/** Whether C would take two declarations of one name for the same thing, or for a clash. */
function shareScope(one: Found, other: Found): boolean {
  const [a, b] = [one.declaration, other.declaration];
  const isSameSide = sideOf(one.path) === sideOf(other.path);
  if ([one, other].some((each) => each.declaration.kind === 'macro' && isSameSide)) return true;
  if (a.space !== b.space || a.owner !== b.owner || a.block !== b.block) return false;
  const isShared = ({ path, declaration }: Found): boolean =>
    declaration.reach === 'program' || path.endsWith('.h');
  return one.path === other.path || (isSameSide && isShared(one) && isShared(other));
}

export function renameAt(tree: CodeTree, query: SymbolQuery, name: string): TextEdit[] {
  const targets = meaningsAt(tree, query);
  const target = targets.at(0) ?? refuse(messages.nothingToRename);
  const old = target.declaration.name.text;
  if (!/^[A-Za-z_]\w*$/.test(name) || isKeyword(name)) refuse(messages.badName(name));
  if (name === old) return [];
  if (target.path.endsWith('.pl')) refuse(messages.renameSystemCall(old));

  const uses = usesOf(tree, targets);
  const unsure = uses.find(({ meanings }) =>
    meanings.some(
      (each) => !targets.includes(each) || each.declaration.owner !== target.declaration.owner,
    ),
  );
  if (unsure) refuse(messages.unsureOfUse(old, `${unsure.path}:${unsure.token.line}`));

  const edits = uses.map(({ path, token }) => replaceToken(tree, path, token, name));
  // Renaming keeps the order of each file's tokens, so an index names the same one afterwards.
  const renamed = afterEdits(tree, edits);
  const after = targets.flatMap(({ path, declaration }) =>
    renamed.resolver.resolve(path, tree.file(path).tokens.indexOf(declaration.name)),
  );
  const isSeparate = (each: Found): boolean =>
    each.path !== target.path &&
    (tree.isProgram(each.path) || tree.isProgram(target.path)) &&
    sideOf(each.path) === 'user' &&
    !each.path.endsWith('.h') &&
    !target.path.endsWith('.h');
  const rivals = tree.resolver.named(name).filter((each) => !isSeparate(each));
  const clash = rivals.find((each) => shareScope(each, target));
  const captures = usesOf(renamed, after).length !== uses.length;
  if (clash || captures) {
    const { path, declaration } =
      clash ?? rivals.find((each) => each.path === query.path) ?? rivals.at(0) ?? target;
    refuse(messages.nameTaken(name, `${path}:${declaration.name.line}`));
  }
  return edits;
}
