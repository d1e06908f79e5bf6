import { ltr } from '../../protocol/language.ts';
import type { english } from './words.ts';

export const persian: typeof english = {
  noCourse: (file) => `در ${ltr(file)} فایل درسی وجود ندارد.`,
  missingPart: (file, field, place) =>
    `فایل ${ltr(file)} برای ${ltr(field)} مسیر ${ltr(place)} را داده است، ولی چنین فایل یا پوشه‌ای وجود ندارد.`,
  brokenCopy: (cause) =>
    `کپی فایل درس در این پروژه قابل استفاده نیست. برای جایگزینی آن از منو «انتخاب فایل درس» را بزنید، یا ${ltr('--course')} را بدهید.\n${cause}`,
  baseIsSet: 'نسخه‌ی پایه را فایل درس تعیین کرده است، چون تحویلی‌ها روی همان نمره می‌گیرند.',
  badZipName: (field) =>
    `نام فایل زیپ باید یک بار ${ltr(field)} داشته باشد، به ${ltr('.zip')} ختم شود و هیچ‌یک از ${ltr('< > : " | ? * \\ /')} را نداشته باشد`,
};
