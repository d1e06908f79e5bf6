import { ltr } from '../../protocol/language.ts';
import type { english } from './messages.en.ts';

export const persian: typeof english = {
  noCourse: (file) => `در ${ltr(file)} فایل درسی وجود ندارد.`,
  missingPath: (file, field, path) =>
    `فایل ${ltr(file)} برای ${ltr(field)} مسیر ${ltr(path)} را داده است، ولی چنین فایل یا پوشه‌ای وجود ندارد.`,
  brokenCopy: (cause) =>
    `کپی فایل درس در این پروژه قابل استفاده نیست. برای جایگزینی آن از منو «انتخاب فایل درس» را بزنید، یا ${ltr('--course')} را بدهید.\n${cause}`,
  baseIsSet:
    'نسخه‌ی پایه را نمی‌توانید تغییر دهید: فایل درس آن را تعیین کرده است و تحویلی‌ها روی همان نمره می‌گیرند.',
  badZipName: (field) =>
    `نام فایل زیپ باید یک بار ${ltr(field)} داشته باشد، به ${ltr('.zip')} ختم شود و هیچ‌یک از ${ltr('< > : " | ? * \\ /')} را نداشته باشد`,
  missingFile: (file) => `تمرین به فایل ${ltr(file)} نیاز دارد، ولی این فایل وجود ندارد.`,
  buildAndBootFirst: (file) =>
    `در ${ltr(file)} آزمون اول باید از نوع ${ltr('build')} و آزمون دوم از نوع ${ltr('boot')} باشد. هیچ آزمون دیگری نباید از این دو نوع باشد.`,
  badId: 'شناسه حداکثر ۴۰ حرف کوچک لاتین، رقم و خط تیره دارد و با حرف شروع می‌شود',
  badProgram: `نام یکی از فایل‌های ${ltr('checks/')} را بدون ${ltr('.c')} بنویسید: حداکثر ۱۰ حرف کوچک لاتین، رقم و خط تیره`,
  badText: `اینجا یک متن لازم است: یک رشته، یا هر دوی ${ltr('"en"')} و ${ltr('"fa"')}`,
  oneOf: (known) => `یکی از این‌ها را بنویسید: ${ltr(known)}`,
  needsVersion3: `این فیلد به ${ltr('"version": 3')} نیاز دارد`,
  repeatedId: (file, id) => `در ${ltr(file)} شناسه‌ی ${ltr(id)} دو بار به کار رفته است.`,
  unknownCheck: (id, known) =>
    `آزمونی به نام ${ltr(id)} وجود ندارد. آزمون‌ها این‌ها هستند: ${ltr(known)}.`,

  noPolicy: (file) => `در ${ltr(file)} فایل سیاستی وجود ندارد.`,
  untrustedPolicy: (file, path) =>
    `فایل سیاست ${ltr(file)} معتبر نیست، چون کسی جز root هم می‌تواند ${ltr(path)} را تغییر دهد. مالک آن را root کنید و اجازه‌ی نوشتن را از دیگران بگیرید.`,
  badDeadline: `تاریخ میلادی و ساعت را با منطقه‌ی زمانی بنویسید، مانند ${ltr('2027-01-12T11:00:00+03:30')}`,
  badCodeHash: `به‌جای خود رمز، خطی را بنویسید که ${ltr('xv6lab exam code')} چاپ می‌کند`,
  noEnd: `امتحان به ${ltr('deadline')} یا ${ltr('minutes')} یا هر دو نیاز دارد`,
};
