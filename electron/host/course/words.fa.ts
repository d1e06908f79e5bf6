import { ltr } from '../../protocol/language.ts';
import type { english } from './words.ts';

export const persian: typeof english = {
  noCourse: (file) => `در ${ltr(file)} فایل درسی وجود ندارد.`,
  missingPart: (file, field, place) =>
    `فایل ${ltr(file)} برای ${ltr(field)} مسیر ${ltr(place)} را داده است، ولی چنین فایل یا پوشه‌ای وجود ندارد.`,
  baseIsSet: 'نسخه‌ی پایه را فایل درس تعیین کرده است، چون تحویلی‌ها روی همان نمره می‌گیرند.',
  badZipName: (field) =>
    `نام فایل زیپ باید یک بار ${ltr(field)} داشته باشد، به ${ltr('.zip')} ختم شود و هیچ‌یک از ${ltr('< > : " | ? * \\ /')} را نداشته باشد`,
};
