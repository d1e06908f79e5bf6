import { persianNumber } from '../../protocol/digits.ts';
import { isolated, ltr } from '../../protocol/language.ts';
import { persianList as list } from '../hand-in/name-lists.ts';
import type { english } from './messages.en.ts';

export const persian: typeof english = {
  notAFolder: (folder) =>
    `مسیر ${ltr(folder)} نه پوشه است و نه فایل فشرده. پوشه یا زیپی را بدهید که تحویلی‌ها در آن است.`,
  oneTree: (folder) =>
    `پوشه‌ی ${ltr(folder)} خودش یک پروژه است. پوشه‌ای را بدهید که تحویلی‌ها در آن است.`,
  noSubmissions: (folder) => `در ${ltr(folder)} هیچ تحویلی‌ای نیست: نه فایل زیپ و نه پوشه.`,
  outIsFolder: 'گزارش‌ها پوشه‌ی جداگانه می‌خواهند. این پوشه می‌تواند درون پوشه‌ی تحویلی‌ها باشد.',
  basesAreFolder: 'تحویلی‌های فازهای پیشین نمی‌تواند همان تحویلی‌هایی باشد که نمره‌دهی می‌شود.',
  notGradedYet: (out) =>
    `مسیر ${ltr(out)} پوشه‌ی گزارش‌ها نیست. اول ${ltr('grade')} را با ${ltr('--out')} اجرا کنید.`,
  notWhileRunning: 'پس از پایان یا توقف نمره‌دهی می‌توانید نمره وارد کنید.',
  alreadyRunning: 'نمره‌دهی در جریان است. اول آن را متوقف کنید.',
  csvHeldOpen: (file) =>
    `فایل ${ltr(file)} جایگزین نشد. اگر در اکسل باز است، آن را ببندید و دوباره شروع کنید: همه‌ی نتیجه‌ها ذخیره شده‌اند و چیزی از نو نمره‌دهی نمی‌شود.`,

  skippedJunk: 'فایل یا پوشه‌ی سیستم‌عامل یا یک ابزار است.',
  skippedReports: 'گزارش‌های یک نمره‌دهی است.',
  skippedBase: 'به‌عنوان نسخه‌ی پایه به کار می‌رود.',
  skippedEarlier:
    'تحویلی یکی از فازهای پیشین است و دانشجویانش معلوم نیستند. شماره‌هایشان را در نامش بیاورید.',
  skippedNotEarlier: (phase, current) =>
    `نسخه‌ی پایه حساب نشد: نامش برای فاز ${persianNumber(phase)} است و اکنون فاز ${persianNumber(current)} نمره‌دهی می‌شود.`,
  skippedFile: 'فایل فشرده نیست و در نامش شماره‌ی دانشجویی نیامده است.',

  theSubmission: 'تحویلی',
  isLink: 'این یک پیوند است و پیوندها دنبال نمی‌شوند. خودِ تحویلی را اینجا کپی کنید.',
  isDevice: 'این نه فایل است و نه پوشه.',
  tooManyFiles: (limit) => `بیش از ${persianNumber(limit)} فایل دارد.`,
  tooManyBytes: (megabytes) => `از سقف ${persianNumber(megabytes)} مگابایت بزرگ‌تر است.`,
  tooDeep: (depth) => `فایل‌های فشرده‌اش بیش از ${persianNumber(depth)} لایه تودرتو هستند.`,
  empty: 'خالی است.',
  noCode: (names) => `هیچ فایل کدی ندارد؛ فقط ${list(names)} در آن است.`,
  onlyPatch: (names) =>
    `هیچ فایل کدی ندارد و فقط وصله‌ای است که تغییری در آن نیست: ${list(names)}.`,
  workIsLinked: (names) =>
    `این‌ها پیوندند و فایل‌هایی که به آن‌ها اشاره می‌کنند تحویل داده نشده است: ${list(names)}.`,
  x86: 'نسخه‌ی x86 از xv6 است، نه xv6-riscv.',

  twiceInZip: (name) => `در فایل زیپ دو فایل متفاوت با نام ${ltr(name)} هست.`,
  conflicts: (first, second) =>
    `فایل‌های ${ltr(first)} و ${ltr(second)} با هم فرق دارند و معلوم نیست کدام باید نمره بگیرد.`,
  severalTrees: (folders) =>
    `چند پروژه‌ی متفاوت دارد: ${list(folders)}. یکی را نگه دارید و دوباره نمره‌دهی کنید.`,
  unclearLocation: (names) => `جای این فایل‌ها در پروژه معلوم نیست: ${list(names)}.`,
  workElsewhere: (names) =>
    `هسته‌اش همان نسخه‌ی پایه‌ی دست‌نخورده است؛ شاید کار دانشجو در این‌ها باشد که به کار نرفتند: ${list(names)}.`,

  foreignFiles: (names) =>
    `فایل‌هایش از xv6 دیگری غیر از نسخه‌ی پایه آمده‌اند: ${list(names)}. پروژه‌ای را که دانشجو از آن شروع کرده نسخه‌ی پایه بگیرید و دوباره نمره‌دهی کنید.`,
  foreignTree:
    'این پروژه xv6 دیگری غیر از نسخه‌ی پایه است؛ پس تغییراتش فقط کار دانشجو نیست و ممکن است برنامه‌ای که از پیش در آن بوده برنامه‌ی تست خود دانشجو به حساب بیاید.',
  filledIn: (names) => `این‌ها در پروژه‌اش نبودند و از نسخه‌ی پایه برداشته شدند: ${list(names)}.`,
  noMakefile: (names) =>
    `فایل Makefile تغییرکرده‌ای ندارد و Makefile نسخه‌ی پایه این‌ها را نمی‌سازد: ${list(names)}.`,
  openedInner: (name) => `فایل ${ltr(name)} استخراج شد.`,
  notOpened: (names) => `فایل‌های فشرده‌ی درون پروژه باز نشدند: ${list(names)}.`,
  notRead: (names) => `پیوندها و فایل‌های ویژه خوانده نشدند: ${list(names)}.`,
  renamed: (name, plain) => `فایل ${ltr(name)} همان ${ltr(plain)} فرض شد.`,
  ignoredBackups: (names) => `این‌ها نسخه‌ی پشتیبان بودند و کنار گذاشته شدند: ${list(names)}.`,
  wholeTree: (folder) => `کل پروژه تحویل داده شده است${folder && ` (در ${ltr(folder)})`}.`,
  besideUntouchedTree:
    'پروژه‌ی درون آن همان نسخه‌ی پایه‌ی دست‌نخورده است؛ فایل‌های کنارش روی آن گذاشته شدند.',
  outsideTree: (names) => `این‌ها بیرون از پروژه بودند و به کار نرفتند: ${list(names)}.`,
  otherBase:
    'روی نسخه‌ی پایه‌ای غیر از نسخه‌ی پایه‌ی این نمره‌دهی ساخته شده است؛ شاید علت ناموفق بودن آزمون‌ها همین باشد.',
  includedBase: (names) =>
    `روی نسخه‌ی پایه‌ای ساخته شد که همراهش بود و با نسخه‌ی پایه‌ی این نمره‌دهی فرق دارد${names.length > 0 ? `: ${list(names)}` : ''}.`,
  builtOver: (names) => `روی کار پیشین دانشجویانش ساخته شد: ${list(names)}.`,
  comparedWith: (names) =>
    `تغییراتش نسبت به کار پیشین دانشجویانش نشان داده می‌شود: ${list(names)}.`,
  earlierNotRead: (name, cause) => `تحویلی پیشین ${ltr(name)} به کار نرفت. ${cause}`,
  needsEarlierPhase: (error) =>
    `از چیزی استفاده می‌کند که در نسخه‌ی پایه نیست و شاید از فازهای پیشین باشد. آن را با تحویلی‌های پیشین (${ltr('--bases')}) نمره‌دهی کنید یا نمره‌اش را دستی وارد کنید. خطا: ${isolated(error)}`,
  notInOwnBase: (error) =>
    `روی کار پیشین دانشجویانش ساخته نمی‌شود؛ شاید بعداً آن را تغییر داده باشند. کل پروژه را از آن‌ها بخواهید یا نمره را دستی وارد کنید. خطا: ${isolated(error)}`,
  basesDiffer: (names) =>
    `نمره‌اش بستگی دارد به اینکه روی کدام تحویلی پیشین ساخته شود: ${list(names)}. فقط تحویلی درست را نگه دارید.`,
  oversized: (names, mebibytes) =>
    `این‌ها از سقف ${persianNumber(mebibytes)} مگابایت برای هر فایل کد بزرگ‌ترند و در ساخت به کار نرفتند: ${list(names)}.`,
  inconclusive: (ids) =>
    `این آزمون‌ها نتوانستند درستی هسته را تشخیص دهند: ${list(ids)}. کد را بخوانید و نمره‌شان را دستی وارد کنید.`,
  laterBranches: (names) =>
    `در مخزنش کار تازه‌تری روی شاخه‌ی دیگری هست: ${list(names)}. به شاخه‌ی درست بروید و دوباره نمره‌دهی کنید، یا نمره را دستی وارد کنید.`,
  unchanged: 'هیچ فرقی با نسخه‌ی پایه ندارد.',
  noReport: 'گزارشی پیدا نشد.',

  duplicate: (student, names) => `شماره‌ی دانشجویی ${ltr(student)} در ${list(names)} هم آمده است.`,

  commits: (total, days, authors) =>
    `${persianNumber(total)} کامیت در ${persianNumber(days)} روز، از ${authors.join('، ')}.`,
  manyCommits: (total, days, authors) =>
    `بیش از ${persianNumber(total)} کامیت. تازه‌ترین‌ها در ${persianNumber(days)} روز، از ${authors.join('، ')}.`,
  noCommits: 'مخزن هیچ کامیتی از خود دانشجویان ندارد.',
  authorOf: (name, commits) => `${isolated(name)} (${persianNumber(commits)} کامیت)`,
  askAt: (place, question) => `در ${ltr(place)}: ${question}`,
  askFailure: (title) => `آزمون «${title}» ناموفق است. چرا، و چطور درستش می‌کنید؟`,
  askAdvice: (advice) => `${advice} چرا این راه را انتخاب کردید؟`,
  askFunction: (name) => `کدتان را در ${ltr(name)} توضیح دهید. بدون آن چه چیزی خراب می‌شود؟`,
  askChange: 'این تغییر را توضیح دهید. بدون آن چه چیزی خراب می‌شود؟',

  tooSlow: (seconds) => `نمره‌دهی پس از ${persianNumber(seconds)} ثانیه متوقف شد.`,
  buildTooSlow: 'ساخت در زمان مجاز تمام نشد.',
  outOfMemory: (megabytes) =>
    `نمره‌دهی بیش از ${persianNumber(megabytes)} مگابایت حافظه لازم داشت.`,
  crashed: (cause) => `نمره‌دهی به خطا خورد: ${isolated(cause)}`,
  endedEarly: 'ریسه‌ی آن بدون نتیجه تمام شد.',

  statuses: {
    waiting: 'در انتظار',
    running: 'در حال نمره‌دهی',
    graded: 'نمره‌دهی‌شده',
    ambiguous: 'مبهم',
    unreadable: 'خوانده نشد',
    failed: 'نمره‌دهی ناموفق',
  },
  studentStatuses: {
    final: 'نهایی',
    unmarked: 'منتظر نمره‌ی دستی',
    review: 'نیازمند بازبینی',
    missing: 'تحویل نداده',
    waiting: 'در انتظار',
  },
  finalMarks: (done, all) =>
    `${persianNumber(done)} دانشجو از ${persianNumber(all)} دانشجو نمره‌ی نهایی دارند. فقط همین‌ها در فایل‌های دفتر نمره آمده‌اند.`,
  noGradebookFiles: `فایل‌های دفتر نمره نوشته نشد، چون بعضی آزمون‌ها اجرا نشدند: با ${ltr('--only')} کنار گذاشته شده‌اند یا پنهان‌اند.`,
  handedInNothing: (students) => `چیزی تحویل نداده‌اند: ${ltr(students)}`,
  similar: (a, b, percent) => `مشابه (${persianNumber(percent)}٪): ${ltr(a)} و ${ltr(b)}`,
  morePairs: (count) => `در گزارش ${persianNumber(count)} جفت مشابه دیگر هم هست.`,
  found: (total, done) =>
    `${persianNumber(total)} تحویلی پیدا شد؛ ${persianNumber(total - done)} تا باید نمره‌دهی شود.`,
  scoreOf: (score, max) => `${persianNumber(score)} از ${persianNumber(max)}`,
  summary: (total, graded) =>
    `${persianNumber(total)} تحویلی: ${persianNumber(graded)} تا نمره گرفت و ${persianNumber(total - graded)} تا بی‌نمره ماند.`,
  meanScore: (mean) => `میانگین نمره‌ها: ${persianNumber(mean)}`,
  skipped: (name, reason) => `${ltr(name)} کنار گذاشته شد: ${reason}`,
  stopped: 'متوقف شد. برای ادامه همین فرمان را دوباره اجرا کنید.',
  retryAdvice: `برای نمره‌دهی دوباره به تحویلی‌های ناموفق ${ltr('--retry')} را اضافه کنید.`,
  grading: (title, id) => `تمرین: ${title} (${ltr(id)})`,
  whichAssignment: (ids) =>
    `از تحویلی‌ها معلوم نیست برای کدام تمرین‌اند. یکی را با ${ltr('--assignment')} یا در پنجره انتخاب کنید: ${ltr(ids)}.`,
  otherAssignment: (theirs, graded) =>
    `این تحویلی برای تمرین ${ltr(theirs)} ساخته شده است و شما به ${ltr(graded)} نمره می‌دهید، پس نمره‌ای ندارد. فایل زیپ درست را بخواهید، یا آزمون‌ها را با ${ltr(`xv6lab check --assignment ${graded}`)} روی همین اجرا کنید و نمره را دستی وارد کنید.`,
  namedForOther: (theirs, graded) =>
    `نام آن مانند فایل زیپ تمرین ${ltr(theirs)} است، ولی شما به ${ltr(graded)} نمره می‌دهید.`,
  checkItYourself: (graded) =>
    `نمره‌ی کامل نمی‌گیرد، پس شاید فایل اشتباهی باشد. اگر فایل درست است، نامش را همان بگذارید که ${ltr(graded)} می‌خواهد و دوباره نمره بدهید.`,
  marksOfOther: (out, id) =>
    `در ${ltr(out)} نمره‌های تمرین ${ltr(id)} هست. برای گزارش‌های این تمرین پوشه‌ی دیگری انتخاب کنید.`,
  studentsCopy: (ids) =>
    `این نسخه‌ی دانشجویی تمرین است، پس آزمون‌های پنهان آن اجرا نشدند: ${ltr(ids)}. با نسخه‌ی خودتان نمره بدهید.`,
};
