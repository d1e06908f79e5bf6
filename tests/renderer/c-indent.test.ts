import { expect, test } from 'vitest';
import { bodyIndent } from '../../renderer/editor/languages/c-indent.ts';

test.each([
  ['  if (a) // why', '', 4],
  ['  } else', '', 4],
  ["  while (c != ')')", '', 4],
  ['  if (f(a) &&\n      b)', '', 4],
  ['  for (;;)', '    {}', 2],
  ['  if (a)\n    b();', '', 2],
  ['  if (a)\n    b(1,\n      2);', '', 2],
  ['  for (;;)\n    if (a)\n      b();\n    else\n      c();', '', 2],
  ['  if (a) {', '', undefined],
  ['  if (a) b();', '', undefined],
  ['  if (a) {\n    b();', '', undefined],
  ['  if (a)\n    b();\n  c();', '', undefined],
  ['  if (a)\n    b();', '}', undefined],
  ['int f(void)', '', undefined],
])('after %j, the line %j is indented by %s', (above, line, spaces) => {
  expect(bodyIndent(above.split('\n'), line, '  ')?.length).toBe(spaces);
});
