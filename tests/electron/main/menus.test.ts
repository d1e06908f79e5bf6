import path from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { setLanguage } from '../../../electron/host/platform/language.ts';
import { COMMANDS } from '../../../electron/protocol/commands.ts';

// Electron itself is replaced here: this tests what we ask of it, not what it shows.
const Menu = { buildFromTemplate: (template) => template, setApplicationMenu: vi.fn() };
const dialog = { showOpenDialog: vi.fn(), showSaveDialog: vi.fn() };
const sendInputEvent = vi.fn();
const BrowserWindow = { getAllWindows: () => [{ webContents: { sendInputEvent } }] };
vi.doMock('electron', () => ({ Menu, dialog, BrowserWindow, app: { getPath: () => 'home' } }));
const { installMenu } = await import('../../../electron/main/menu.ts');
const { pickPath } = await import('../../../electron/main/dialogs.ts');

afterEach(() => {
  vi.restoreAllMocks();
  setLanguage('en');
});

function items(onCommand = vi.fn(), inExam = false) {
  installMenu(onCommand, inExam);
  const [menus] = Menu.setApplicationMenu.mock.lastCall!;
  return menus.flatMap((menu) => [menu, ...menu.submenu]).filter((it) => it.type !== 'separator');
}

test.each(['linux', 'darwin'] as const)('the menu on %s follows the language', (platform) => {
  vi.spyOn(process, 'platform', 'get').mockReturnValue(platform);
  const notPersian = () =>
    items().flatMap(({ label }) => (/\p{sc=Arabic}/u.test(label) ? [] : label));
  expect(notPersian()).toHaveLength(items().length - 1);
  setLanguage('fa');
  expect(notPersian()).toEqual(platform === 'darwin' ? ['xv6 Lab', 'English'] : ['English']);

  const onCommand = vi.fn();
  items(onCommand)
    .find(({ accelerator }) => accelerator === 'F5')
    .click();
  expect(onCommand.mock.calls).toEqual([['run']]);
});

test('on macOS, no menu item takes a key that Option types with', () => {
  const keysOn = (platform: 'darwin' | 'linux') => {
    vi.spyOn(process, 'platform', 'get').mockReturnValue(platform);
    return items().flatMap(({ accelerator }) => accelerator ?? []);
  };
  expect(keysOn('linux')).toEqual(expect.arrayContaining(['Alt+3', 'Alt+I']));
  expect(keysOn('darwin').filter((keys) => /^Alt\+.$/.test(keys))).toEqual([]);
  expect(keysOn('darwin')).toContain('CmdOrCtrl+S');
});

test('Undo presses its key, so that the editor hears of it', () => {
  vi.spyOn(process, 'platform', 'get').mockReturnValue('win32');
  const undo = items().find(({ label }) => label === 'Undo');
  // Electron ignores the `click` of an item with a role.
  expect(undo.role).toBeUndefined();
  undo.click();
  expect(sendInputEvent.mock.calls.flat()).toEqual(
    ['keyDown', 'keyUp'].map((type) => ({ type, keyCode: 'Z', modifiers: ['control'] })),
  );
});

test("no menu's letter is a key that the page keeps", () => {
  const letters = items().flatMap(({ label }) => /&(\w)/.exec(label)?.[1].toUpperCase() ?? []);
  const kept = Object.values(COMMANDS).map(({ keys }) => keys);
  expect(new Set(letters).size).toBe(6);
  expect(letters.filter((letter) => kept.includes(`Alt+${letter}`))).toEqual([]);
});

test('an exam has no menu item that opens anything', () => {
  const labels = (inExam: boolean) =>
    items(vi.fn(), inExam)
      .map(({ label }) => label)
      .join();
  expect(labels(false)).toMatch(/Open Folder.*Hand In/);
  expect(labels(true)).toContain('Hand In');
  expect(labels(true)).not.toMatch(/Open|Grade/);
  const file = Menu.setApplicationMenu.mock.lastCall![0].find(({ label }) => label === '&File');
  expect(file.submenu[0].label).toBe('New File…');
});

test('a dialog filters by kind, and starts where the last choice was', async () => {
  const report = path.join('work', 'report.pdf');
  dialog.showOpenDialog.mockResolvedValueOnce({ filePaths: [report] });
  expect(await pickPath({ kind: 'report', title: 'Report' })).toBe(report);
  expect(dialog.showOpenDialog.mock.lastCall![1]).toMatchObject({
    defaultPath: 'home',
    filters: [{ extensions: expect.arrayContaining(['pdf', 'docx', 'md']) }],
  });

  setLanguage('fa');
  dialog.showOpenDialog.mockResolvedValueOnce({ filePaths: [] });
  expect(await pickPath({ kind: 'course', title: 'درس' })).toBeNull();
  expect(dialog.showOpenDialog.mock.lastCall![1]).toMatchObject({
    defaultPath: 'work',
    filters: [{ name: 'فایل درس', extensions: ['json'] }],
  });

  dialog.showSaveDialog.mockResolvedValueOnce({ canceled: true, filePath: '' });
  expect(await pickPath({ kind: 'newRecording', title: 'ضبط' })).toBeNull();
});
