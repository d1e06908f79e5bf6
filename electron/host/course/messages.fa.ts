import { persianNumber } from '../../protocol/digits.ts';
import { ltr } from '../../protocol/language.ts';
import type { english } from './messages.en.ts';

export const persian: typeof english = {
  noCourse: (file) => `در ${ltr(file)} فایل درسی وجود ندارد.`,
  missingPath: (field, path) =>
    `برای ${ltr(field)} مسیر ${ltr(path)} داده شده است، ولی چنین فایل یا پوشه‌ای وجود ندارد.`,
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
  needsVersion2: `این بخش به ${ltr('"version": 2')} نیاز دارد`,
  badName: `نام را همان‌طور که در C نوشته می‌شود بدهید، مانند ${ltr('"sys_sbrk"')}`,
  badRegex: `این یک عبارت منظم نیست. در JSON هر ${ltr('\\')} را دو بار بنویسید`,
  badPattern: `یک رشته بدهید، یا فقط یکی از ${ltr('"line"')} و ${ltr('"regex"')}`,
  badLine: (max) => `یک خط با حداکثر ${persianNumber(max)} بایت بدهید`,
  badArgument: `یک واژه با حداکثر ۴۰ حرف لاتین، رقم و ${ltr('_ . , = + -')} بدهید`,
  badMark: 'نام نشانه حداکثر ۳۱ نویسه‌ی ASCII دارد و فاصله ندارد',
  badAssertion: `یا ${ltr('"count"')} را با ${ltr('"min"')} بزرگ‌تر از صفر یا ${ltr('"max"')} که از آن کمتر نباشد بدهید، یا ${ltr('"order"')} را با دست‌کم دو رویداد متفاوت`,
  needsFrom: `${ltr('"sameProcess"')} به ${ltr('"from"')} نیاز دارد`,
  noMarks: `فقط آزمونی از نوع ${ltr('"program"')} نشانه دارد`,
  unknownCall: (name) =>
    `xv6 فراخوانی سیستمی ${ltr(name)} را ندارد. آن را در ${ltr('"calls"')} بیاورید`,
  idleRule: (kind) => `یافته‌ی ${ltr(kind)} هیچ‌وقت آزمونی را ناموفق نمی‌کند`,
  cannotHide: `آزمون‌های ${ltr('"build"')} و ${ltr('"boot"')} را نمی‌توان پنهان کرد`,
  notEarlier: (id) => `آزمونی با شناسه‌ی ${ltr(id)} پیش از این آزمون نیامده است`,
  requiresHidden: (id) => `آزمون ${ltr(id)} پنهان است، پس فقط می‌تواند پیش‌نیاز آزمونی پنهان باشد`,
  needsVersion: (version) => `این فیلد به ${ltr(`"version": ${version}`)} نیاز دارد`,
  listedTwice: (id) =>
    `تمرین ${ltr(id)} دو بار در فهرست آمده است. به یکی از آن‌ها ${ltr('"id"')} دیگری بدهید`,
  unknownAssignment: (id, known) =>
    `این درس تمرینی به نام ${ltr(id)} ندارد. تمرین‌های آن: ${ltr(known)}. برای درسی دیگر ${ltr('--course')} را بدهید.`,
  noSolution: 'این نسخه از آزمایشگاه پاسخ تمرین را ندارد: نسخه‌ی دانشجویی است.',
  missingSnapshot: (file) =>
    `فایل‌های ذخیره‌شده‌ی این فاز باید در ${ltr(file)} باشند، ولی این فایل وجود ندارد. اگر این پروژه را clone کرده‌اید، آن فایل را از رایانه‌ای که آن را ساخته است کپی کنید.`,
  repeatedId: (file, id) => `در ${ltr(file)} شناسه‌ی ${ltr(id)} دو بار به کار رفته است.`,
  noSuchCheck: (id) => `آزمونی به نام ${ltr(id)} وجود ندارد.`,
  unknownCheck: (id, known) =>
    `آزمونی به نام ${ltr(id)} وجود ندارد. آزمون‌ها این‌ها هستند: ${ltr(known)}.`,

  noPolicy: (file) => `در ${ltr(file)} فایل سیاستی وجود ندارد.`,
  untrustedPolicy: (file, path) =>
    `فایل سیاست ${ltr(file)} معتبر نیست، چون کسی جز root هم می‌تواند ${ltr(path)} را تغییر دهد. مالک آن را root کنید و اجازه‌ی نوشتن را از دیگران بگیرید.`,
  badDeadline: `تاریخ میلادی و ساعت را با منطقه‌ی زمانی بنویسید، مانند ${ltr('"2027-01-12T11:00+03:30"')}`,
  notGregorian: `تاریخ را میلادی بنویسید، مانند ${ltr('"2027-01-12T11:00+03:30"')}`,
  noTimeZone: `پس از ساعت، منطقه‌ی زمانی را بنویسید، مانند ${ltr('+03:30')} برای تهران یا Z برای UTC`,
  noSuchTime: `چنین تاریخ یا ساعتی وجود ندارد. ترتیب آن سال، ماه و روز است: ${ltr('"2027-01-31T11:00+03:30"')}`,
  badCodeHash: `به‌جای خود رمز، خطی را بنویسید که ${ltr('xv6lab exam code')} چاپ می‌کند`,
  noEnd: `امتحان به ${ltr('deadline')} یا ${ltr('minutes')} یا هر دو نیاز دارد`,
  snapshotTooLarge: (megabytes) =>
    `فایل‌های این فاز ذخیره نمی‌شوند، چون بیش از ${persianNumber(megabytes)} مگابایت‌اند. فایل‌های بزرگ را از پروژه بیرون ببرید.`,
};
