import { Readable } from 'node:stream';
import { expect, it } from 'vitest';
import { runTool } from '../../../../electron/host/toolchain/core/run-tool.ts';

const FAIL_WITHOUT_READING = ['-e', 'console.error("no input wanted"); process.exit(3)'];

it.each([
  ['in one write', 1, 2 ** 23],
  ['in many writes', 2 ** 11, 2 ** 12],
])(
  'reports the status of a tool that exits without reading input sent %s',
  async (_, count, size) => {
    const input = Readable.from(Array.from({ length: count }, () => Buffer.alloc(size)));
    expect(await runTool(process.execPath, FAIL_WITHOUT_READING, { input })).toEqual({
      status: 3,
      output: 'no input wanted\n',
    });
  },
);
