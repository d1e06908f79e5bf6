import { afterEach, expect, test, vi } from 'vitest';

// The system's programs are replaced here: this tests how often we ask, and how we read the answer.
const execFile = vi.fn();
vi.doMock('node:child_process', () => ({ execFile }));
vi.doMock('node:timers/promises', () => ({ setTimeout: async () => undefined }));
const { memoryOf } = await import('../../../../electron/host/platform/process-memory.ts');

afterEach(() => {
  vi.restoreAllMocks();
  execFile.mockReset();
});

const TASKLIST = [
  '"System Idle Process","0","Services","0","8 K"',
  '"zig.exe","71","Console","1","1,234,567 K"',
  '"a, b.exe","72","Console","1","12\ufffd345 Ko"',
].join('\r\n');

test.each([
  ['win32', /tasklist\.exe$/, TASKLIST],
  ['darwin', /^ps$/, '    1  9000\n   71 1234567\n   72 12345\n'],
] as const)('on %s, one program answers for all compilers', async (platform, program, stdout) => {
  vi.spyOn(process, 'platform', 'get').mockReturnValue(platform);
  execFile.mockImplementation((...args) => args.at(-1)(null, { stdout }));
  const answers = await Promise.all([71, 72, 71, 73].map(memoryOf));
  expect(answers.map((bytes) => bytes / 1024)).toEqual([1_234_567, 12_345, 1_234_567, 0]);
  expect(execFile.mock.calls.map(([name]) => name)).toEqual([expect.stringMatching(program)]);
});

test('a listing that fails does not stop the next', async () => {
  vi.spyOn(process, 'platform', 'get').mockReturnValue('darwin');
  execFile.mockImplementationOnce((...args) => args.at(-1)(new Error('No ps')));
  execFile.mockImplementationOnce((...args) => args.at(-1)(null, { stdout: '5 2' }));
  await expect(memoryOf(5)).rejects.toThrow('No ps');
  expect(await memoryOf(5)).toBe(2048);
});
