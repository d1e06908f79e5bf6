import { persianNumber } from '../../../protocol/digits.ts';
import { isolated, ltr } from '../../../protocol/language.ts';
import type { english } from './messages.en.ts';

const list = (names: string[]): string => names.map(ltr).join('، ');

export const persian: typeof english = {
  damaged: (archive, format, cause) =>
    `${isolated(archive)} یک فایل فشرده‌ی ${ltr(format)} است که خراب یا ناقص است (${isolated(cause)}).`,
  endsEarly: 'زودتر از انتظار تمام می‌شود',
  unreadable: 'محتوای آن خوانده نمی‌شود',
  encrypted: (archive) => `${isolated(archive)} گذرواژه می‌خواهد.`,
  oneVolume: (archive) =>
    `${isolated(archive)} یک تکه از فایل فشرده‌ای است که به چند فایل تقسیم شده است. اول آن را استخراج کنید.`,
  tooManyFiles: (archive, limit) =>
    `تعداد فایل‌های ${isolated(archive)} از سقف ${persianNumber(limit)} فایل بیشتر است.`,

  damagedPatch: (patch, cause) => `وصله‌ی ${ltr(patch)} خراب است (${isolated(cause)}).`,
  noChanges: 'هیچ تغییری در آن نیست',
  doesNotFit: (patch, file, line) =>
    `وصله‌ی ${ltr(patch)} با خط ${line} از ${ltr(file)} جور نیست. شاید از روی نسخه‌ی پایه‌ی دیگری ساخته شده باشد.`,
  notInBase: (patch, file) =>
    `وصله‌ی ${ltr(patch)} فایل ${ltr(file)} را تغییر می‌دهد، ولی این فایل در نسخه‌ی پایه نیست.`,
  notText: (patch, file) =>
    `وصله‌ی ${ltr(patch)} فایل ${ltr(file)} را به‌صورت متن ندارد، پس این فایل تغییر نکرد.`,
  severalTrees: (folders) => `وصله‌ها بیش از یک پروژه را تغییر می‌دهند: ${list(folders)}`,
  outsideTree: (files) =>
    `این فایل‌های وصله‌ها بیرون از پروژه‌اند و کنار گذاشته شدند: ${list(files)}`,
  applied: (patches) => `روی نسخه‌ی پایه اعمال شد: ${list(patches)}`,
};
