import { CHILDREN_PAGE } from '../../electron/protocol/debug-constants.ts';
import type { Scope, Variable } from '../../electron/protocol/debug-data.ts';
import { messageOf } from '../../electron/protocol/errors.ts';
import { request } from '../core/index.ts';
import type { Row } from '../core/ui/index.ts';

export type VariableRow = Row &
  (
    | { variable: Variable; typed: boolean }
    /** The row that fetches another page of the children of `parent`. */
    | { variable?: undefined; parent: string; remaining: number }
  );

/** For each row that is open, how many pages of its children show. */
export type OpenPages = ReadonlyMap<string, number>;

/** An expression that cannot be evaluated stays in the list, with the error as its value. */
function unreadable(expression: string, error: unknown): Variable {
  const value = `<${messageOf(error)}>`;
  return {
    name: expression,
    expression,
    type: '',
    value,
    note: null,
    childCount: 0,
    address: null,
  };
}

function evaluate(scope: Scope, expression: string): Promise<Variable> {
  return request('debug.evaluate', { scope, expression }).catch((error: unknown) =>
    unreadable(expression, error),
  );
}

async function rowsOf(
  scope: Scope,
  open: OpenPages,
  variable: Variable,
  key: string,
  level: number,
): Promise<VariableRow[]> {
  const { name, expression, childCount } = variable;
  const pages = Math.min(open.get(key) ?? 0, Math.ceil(childCount / CHILDREN_PAGE));
  const expanded = childCount > 0 ? pages > 0 : undefined;
  const typed = level === 1 && key.startsWith('typed');
  const rows: VariableRow[] = [{ key, level, name, expanded, variable, typed }];
  for (let page = 0; page < pages; page++) {
    const start = page * CHILDREN_PAGE;
    const children = await request('debug.children', { scope, expression, start }).catch(
      (error: unknown) => [unreadable(expression, error)],
    );
    for (const child of children)
      rows.push(...(await rowsOf(scope, open, child, `${key}/${child.name}`, level + 1)));
  }
  const remaining = childCount - pages * CHILDREN_PAGE;
  if (expanded && remaining > 0)
    rows.push({ key: `${key}/…`, level: level + 1, parent: key, remaining });
  return rows;
}

/** The visible rows: what the user typed, then the group's variables. */
export async function variableRows(
  scope: Scope,
  group: 'locals' | 'globals',
  expressions: string[],
  open: OpenPages,
): Promise<VariableRow[]> {
  const [own, typed] = await Promise.all([
    request('debug.variables', { scope, group }),
    Promise.all(expressions.map((expression) => evaluate(scope, expression))),
  ]);
  // An inner block may reuse a name.
  const shadowCount = (index: number): number =>
    own.slice(0, index).filter(({ name }) => name === own[index]?.name).length;
  const trees = await Promise.all([
    ...typed.map((each) => rowsOf(scope, open, each, `typed ${each.name}`, 1)),
    ...own.map((each, index) => rowsOf(scope, open, each, `${shadowCount(index)} ${each.name}`, 1)),
  ]);
  return trees.flat();
}
