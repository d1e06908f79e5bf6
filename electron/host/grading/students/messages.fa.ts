import { persianNumber } from '../../../protocol/digits.ts';
import { isolated, ltr } from '../../../protocol/language.ts';
import { persianList as list } from '../../hand-in/name-lists.ts';
import type { english } from './messages.en.ts';

export const persian: typeof english = {
  notCsv: (file) =>
    `فایل ${ltr(file)} از نوع CSV نیست. در اکسل آن را با نوع ${ltr('CSV UTF-8')} ذخیره کنید.`,
  rosterTooLarge: (file, megabytes) =>
    `فایل ${ltr(file)} از سقف ${persianNumber(megabytes)} مگابایت برای فهرست کلاس بزرگ‌تر است.`,
  noColumns: (file) =>
    `معلوم نیست شماره‌های دانشجویی در کدام ستون ${ltr(file)} است. عنوان آن ستون را «شماره دانشجویی» بگذارید.`,
  emptyRoster: (file) => `در ${ltr(file)} هیچ دانشجویی نیست.`,
  unclosedQuote: (file, line) => `فایل ${ltr(file)}، خط ${line}: یک علامت نقل‌قول بسته نشده است.`,
  roundedNumber: (file, line, cell) =>
    `فایل ${ltr(file)}، خط ${line}: اکسل یک شماره‌ی دانشجویی را به ${ltr(cell)} گرد کرده است. در فایل اصلی قالب آن ستون را 0 بگذارید و دوباره ذخیره کنید.`,
  numberTwice: (file, line, id) =>
    `فایل ${ltr(file)}، خط ${line}: شماره‌ی ${ltr(id)} پیش‌تر با نام دیگری آمده است.`,
  notAStudent: (line, text) =>
    `خط ${line} شماره‌ی دانشجویی ندارد و کنار گذاشته شد: ${isolated(text)}`,

  noStudents: 'معلوم نیست این کار از کیست. دانشجویانش را تعیین کنید.',
  wrongName: (wanted) => `نامش باید ${ltr(wanted)} می‌بود.`,
  otherStudents: (name) => `درون آن، ${ltr(name)} شماره‌ی دانشجویی دیگری دارد.`,
  notOnRoster: (numbers) => `در فهرست کلاس نیست: ${list(numbers)}.`,
  doubtfulNumbers: (numbers) =>
    `این‌ها شاید شماره‌ی دانشجویی نباشند و به کار نرفتند: ${list(numbers)}.`,
  strangerUploaded: (named, uploader) =>
    `به نام ${list(named)} است، ولی ${isolated(uploader)} آن را آپلود کرده که در فهرست کلاس نیست.`,
  unknownUploader: (uploader) =>
    `نام آپلودکننده، ${isolated(uploader)}، در فهرست کلاس نیست. بررسی کنید که این کار از کیست.`,
  notTheUploader: (named, uploaders) =>
    `به نام ${list(named)} است، ولی ${list(uploaders)} آن را آپلود کرده است. فقط برای آپلودکننده حساب می‌شود.`,
};
