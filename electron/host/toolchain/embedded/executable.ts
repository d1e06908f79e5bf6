import { accessSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { LabError } from '../../../protocol/errors.ts';
import { resourcePath } from '../../platform/locations.ts';
import { messages } from '../core/messages.ts';

const EMBEDDED_PACKAGE = `@zigc/${process.platform}-${process.arch}`;

export interface Executable {
  /** One program, which acts as Clang or as LLD according to its first argument. */
  readonly file: string;
  readonly version: string;
}

export function findExecutable(): Executable {
  const require = createRequire(resourcePath('package.json'));
  try {
    const manifest = require.resolve(`${EMBEDDED_PACKAGE}/package.json`);
    const name = process.platform === 'win32' ? 'zig.exe' : 'zig';
    const file = path.join(path.dirname(manifest), 'bin', name);
    accessSync(file);
    return { file, version: (require(manifest) as { version: string }).version };
  } catch (cause) {
    throw new LabError('unavailable', messages.noEmbeddedCompiler(EMBEDDED_PACKAGE), { cause });
  }
}
