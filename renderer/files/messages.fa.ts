import { ltr } from '../../electron/protocol/language.ts';
import type { english } from './messages.en.ts';

export const persian: typeof english = {
  title: 'فایل‌ها',
  tree: 'فایل‌های پروژه',
  empty: 'این پوشه خالی است',
  newFile: 'فایل جدید',
  newFolder: 'پوشه‌ی جدید',
  newFolderItem: 'پوشه‌ی جدید…',
  renameItem: 'تغییر نام یا جابه‌جایی…',
  deleteItem: 'حذف',
  undoDeleteItem: 'واگرد حذف',
  renameTitle: (name) => `تغییر نام یا جابه‌جایی ${ltr(name)}`,
  path: 'مسیر',
  pathHint: `مسیر را از ریشه‌ی پروژه بنویسید، مثل ${ltr('user/cowtest.c')}.`,
  nameMissing: 'مسیر باید به نام یک فایل یا پوشه ختم شود.',
  create: 'ایجاد',
  rename: 'تغییر نام',
  deleted: (path) => `${ltr(path)} حذف شد.`,
  undo: 'واگرد',
  hasErrors: 'خطا دارد',
  quickOpen: 'رفتن به فایل',
  keyOutsideConsole: 'کلید آن فقط بیرون از کنسول کار می‌کند',
  quickOpenHint: `بخشی از نام فایل؛ ${ltr(':42')} برای خط، ${ltr('@')} یا ${ltr('#')} برای نماد، ${ltr('>')} برای فرمان`,
  matchingFiles: 'فایل‌های پیداشده',
  noMatch: 'فایلی با چنین نامی نیست',
};
