import { isolated, ltr } from '../../protocol/language.ts';
import { persianNumber as number } from '../../protocol/digits.ts';
import type { english } from './messages.en.ts';
import { persianList as list } from './name-lists.ts';

export const persian: typeof english = {
  notANumber: (typed, max) =>
    `«${isolated(typed)}» شماره‌ی دانشجویی نیست: شماره فقط رقم دارد، حداکثر ${number(max)} رقم.`,
  oneOrTwo: 'یک یا دو شماره‌ی دانشجویی وارد کنید.',
  sameNumber: (id) => `شماره‌ی ${ltr(id)} دو بار آمده است. اگر تنها کار می‌کنید، یک بار کافی است.`,

  nothingChanged: 'هیچ فایلی با نسخه‌ی پایه فرق ندارد، پس کدی در فایل زیپ نیست.',
  baseAsOpened:
    'تغییرات نسبت به وضعی سنجیده می‌شود که پروژه هنگام نخستین باز شدن در آزمایشگاه داشت. اگر کار را پیش از آن شروع کرده بودید، یا درس با پروژه‌ی دیگری نمره می‌دهد، پروژه‌ی اولیه را نسخه‌ی پایه کنید.',
  deleted: (paths) =>
    `حذف فایل را نمی‌توان تحویل داد، پس این فایل‌ها از نسخه‌ی پایه برداشته می‌شوند: ${list(paths)}.`,
  caseClash: (paths) =>
    `این نام‌ها فقط در بزرگی و کوچکی حروف فرق دارند، پس رایانه‌ی دستیار آموزشی ممکن است فایل اشتباه را بردارد یا هیچ‌کدام را: ${list(paths)}. نام فایل خودتان را عوض کنید.`,
  otherBase: `این تحویلی با نسخه‌ی پایه‌ی دیگری ساخته شده است، پس نتیجه ممکن است نادرست باشد. آن نسخه را با ${ltr('--base')} یا درسش را با ${ltr('--course')} بدهید.`,
  otherAssignment: (theirs, wanted) =>
    `این تحویلی برای تمرین ${ltr(theirs)} ساخته شده است، نه برای ${ltr(wanted)}.`,
  leftOut: (paths) => `این‌ها کد نیستند و کنار گذاشته شدند: ${list(paths)}.`,
  noReport: `فایل زیپ گزارش ندارد. در پروژه ${ltr('report.md')} را بنویسید، یا فایل گزارش خودتان را بدهید.`,
  oldReport: (file) =>
    `فایل زیپ گزارش ندارد: ${ltr(file)} همان است که در نسخه‌ی پایه بود. گزارش این تمرین را در آن بنویسید یا فایل گزارش را انتخاب کنید.`,
  doneAlone: 'این تمرین انفرادی است، ولی فایل زیپ دو شماره‌ی دانشجویی دارد.',
  savedPhase: (id) =>
    `پروژه اکنون در فاز دیگری است، پس فایل زیپ فایل‌های شما را همان‌طور دارد که هنگام ترک فاز ${ltr(id)} بودند. برای تغییر آن‌ها به آن فاز برگردید.`,
  phaseNotBegun: (current, id) =>
    `پروژه در فاز ${ltr(current)} است، پس فایل زیپ همه‌ی تغییرات شما از آغاز آن فاز را دارد. برای تحویل فقط کارِ ${ltr(id)}، پیش از شروع کار به آن فاز بروید (${ltr('xv6lab phase')}).`,
  backedUp: (file) => `فایل دیگری هم‌نام فایل زیپ بود و پشتیبان آن با نام ${ltr(file)} ذخیره شد.`,

  notAReport: (file, extensions) =>
    `${ltr(file)} نمی‌تواند گزارش باشد. گزارش فایلی از یکی از این نوع‌هاست: ${ltr(extensions.join(', '))}.`,
  reportTooLarge: (file, megabytes) =>
    `حجم ${ltr(file)} از سقف ${number(megabytes)} مگابایتیِ گزارش بیشتر است.`,
  emptyReport: (file) => `گزارش ${ltr(file)} خالی است.`,
  zipTooLarge: (megabytes, largest) =>
    `حجم فایل زیپ از سقف ${number(megabytes)} مگابایت می‌گذرد. فایل‌های بزرگ را از پروژه بیرون ببرید؛ بزرگ‌ترینشان ${ltr(largest)} است.`,
  notAFolder: (folder) => `${ltr(folder)} پوشه نیست، پس فایل زیپ را نمی‌توان در آن گذاشت.`,
  notWritten: 'هنوز فایل تحویلی نوشته نشده است.',

  wrote: (files, reports) =>
    `${[`${number(files)} فایل تغییرکرده یا جدید`, ...reports.map(ltr)].join(' و ')} بسته‌بندی شد.`,
  verifying: 'پیش‌نمایش نمره‌دهی: فایل زیپ روی نسخه‌ی پایه گذاشته می‌شود و آزمون‌ها اجرا می‌شوند.',
  scored: (score, max) => `نمره‌ی فایل زیپ ${number(score)} از ${number(max)} است.`,
  writtenAnyway: 'با این حال فایل زیپ نوشته شده است و می‌توانید همین را تحویل دهید.',
  notVerified: (cause) => `فایل زیپ نوشته شد، ولی اجرای آزمون‌ها روی آن ممکن نشد. ${cause}`,
};
