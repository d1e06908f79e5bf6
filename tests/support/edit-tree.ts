import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';

/** Replaces text in a file of a tree, and fails if the text is not there. */
export function editFile(root: string, file: string, from: string | RegExp, to: string) {
  const before = readFileSync(path.join(root, file), 'utf8');
  const after = before.replace(from, to);
  if (after === before) throw new Error(`${file} does not contain ${from}`);
  writeFileSync(path.join(root, file), after);
}

/** Adds a user program whose `main` has this body. */
export function addProgram(root: string, name: string, body: string) {
  const includes = '#include "kernel/types.h"\n#include "user/user.h"\n';
  writeFileSync(
    path.join(root, 'user', `${name}.c`),
    `${includes}int main(void) {\n${body}\nexit(0);\n}\n`,
  );
  editFile(root, 'Makefile', /^(\s*\$U\/)_echo\b.*$/m, `$&\n$1_${name}\\`);
}
