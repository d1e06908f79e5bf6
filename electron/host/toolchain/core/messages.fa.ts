import { isolated, ltr } from '../../../protocol/language.ts';
import { persianNumber } from '../../../protocol/digits.ts';
import type { english } from './messages.en.ts';

const size = (mebibytes: number): string => `${persianNumber(mebibytes)} مگابایت`;

export const persian: typeof english = {
  chosenByUser: 'این زنجیره‌ابزار را خودتان انتخاب کرده‌اید.',
  embeddedSuffices: 'نصب چیزی را لازم ندارد و همه‌ی گام‌های این Makefile را می‌شناسد.',
  engineRunsMake: (why, engine) => `${why} برای همین، make در ${ltr(engine)} اجرا می‌شود.`,
  containerUnusable: (cause) =>
    `این پروژه به کانتینر نیاز دارد، ولی کانتینر در دسترس نیست. ${isolated(cause)}`,
  onlyGccAccepts: (error) =>
    `کامپایلر Clang با ${ltr(error)} متوقف شد، ولی GCC این کد را می‌پذیرد.`,
  gccMayAccept: (cause) =>
    `شاید این خطا از تفاوت Clang و GCC باشد. کانتینر برای آزمودن GCC در دسترس نبود. ${isolated(cause)}`,
  gccFailsToo: 'آزمایشگاه GCC را هم در کانتینر آزمود، و آن ساخت هم ناموفق بود.',
  badVariables: (typed) =>
    `متغیرهای ${ltr(typed)} برای make معتبر نیستند. هر کدام را به شکل ${ltr('NAME=VALUE')} بنویسید و میانشان فاصله بگذارید.`,
  noListing: (name) => `این ساخت فهرستی به نام ${ltr(name)} ندارد.`,
  noEmbeddedCompiler: (name) => `کامپایلر داخلی (${ltr(name)}) نصب نیست.`,
  cannot: (what) => `زنجیره‌ابزار داخلی نمی‌تواند ${what}.`,
  useContainer: 'این پروژه را با زنجیره‌ابزار کانتینری بسازید.',
  made: (target) => `فایل ${ltr(target)} ساخته شد`,

  cannotRead: (root, cause) => `پوشه‌ی ${ltr(root)} را نمی‌توان خواند: ${isolated(cause)}`,
  noMakefile: (root) => `در ${ltr(root)} هیچ Makefile نیست.`,
  leftOutLarge: (mebibytes) => `از ساخت کنار گذاشته شد: حجمش بیش از ${size(mebibytes)} است.`,
  sourceTooLarge: (name, mebibytes) =>
    `فایل ${ltr(name)} از سقف ${size(mebibytes)} برای هر فایل کد بزرگ‌تر است.`,
  leftOutLink: 'از ساخت کنار گذاشته شد: این پیوند به فایلی درون پروژه نمی‌رسد.',
  leftOutDenied: 'از ساخت کنار گذاشته شد: اجازه‌ی خواندنش را ندارید.',
  includeMisspelt: (typed, right) =>
    `اینجا ${ltr(right)} بنویسید. آزمایشگاه ${ltr(typed)} را می‌پذیرد، ولی make در لینوکس آن را پیدا نمی‌کند.`,
  readmeReplaced: (wanted, name) =>
    `پروژه فایل ${ltr(wanted)} ندارد؛ ${ltr(name)} به جای آن روی دیسک می‌رود.`,
  readmeSupplied: (wanted) =>
    `پروژه فایل ${ltr(wanted)} ندارد؛ متنی کوتاه به جای آن روی دیسک می‌رود.`,
  usesMissing: (name) => `در Makefile از ${ltr(name)} استفاده شده، ولی چنین فایلی وجود ندارد.`,
  notMade: (name) => `این Makefile فایل ${ltr(name)} را نمی‌سازد.`,
  badFileName: (name) => `نام فایل نمی‌تواند ${ltr(name)} باشد.`,

  compiling: (source) => `کامپایل ${ltr(source)}`,
  assembling: (source) => `اسمبل‌کردن ${ltr(source)}`,
  linking: (output) => `لینک‌کردن ${ltr(output)}`,
  runningClang: 'اجرای Clang',
  workTooLong: (work, seconds) => `${work} بیش از ${persianNumber(seconds)} ثانیه طول کشید.`,
  workOutOfMemory: (work, mebibytes) => `${work} بیش از ${size(mebibytes)} حافظه لازم داشت.`,
  workTooLarge: (work, mebibytes) => `${work} بیش از ${size(mebibytes)} خروجی ساخت.`,
  buildTooLong: (seconds) => `ساخت بیش از ${persianNumber(seconds)} ثانیه طول کشید.`,
  buildTooLarge: (mebibytes) => `خروجی ساخت بیش از ${size(mebibytes)} است.`,
  fileTooLarge: (mebibytes) => `حاصل این گام فایلی بزرگ‌تر از ${size(mebibytes)} می‌شود.`,
  tooMuchWork: (subject) => `ارزیابی ${isolated(subject)} بیش از حد سنگین است.`,
  tooDeep: (subject, levels) =>
    `عمق بازگشت در ${isolated(subject)} از ${persianNumber(levels)} سطح می‌گذرد.`,
  cannotRun: (program, cause) => `برنامه‌ی ${ltr(program)} اجرا نمی‌شود: ${isolated(cause)}`,
  toolStopped: 'ابزار ناگهان متوقف شد.',
  toolStoppedSaying: (printed) => `ابزار ناگهان متوقف شد: ${ltr(printed)}`,
  linkOther: (name) => `${ltr(name)} را لینک کند، چون فایل object نیست`,
  compileExtension: (what) => `${what} را کامپایل کند: GCC آن را می‌پذیرد، ولی Clang نه`,
  extensions: {
    nestedFunction: 'تابعی درون تابع دیگر',
    variableField: 'آرایه‌ای با طول متغیر درون struct',
    nakedFunction: 'کد C درون تابع naked',
    registerVariable: 'این متغیر سراسری register',
    other: 'این کد',
  },
  followDirective: (name) => `رهنمود اسمبلر ${ltr(`.${name}`)} را پردازش کند`,
  followScript: (command) => `فرمان ${ltr(command)} را در اسکریپت لینکر پردازش کند`,

  phystopOverMachine: (mebibytes) =>
    `مقدار PHYSTOP بیش از حافظه‌ی ماشین (${size(mebibytes)}) را می‌خواهد.`,
  boardLacks: (option) =>
    `آزمایشگاه نمی‌تواند آنچه را گزینه‌ی ${ltr(option)} در QEMU می‌خواهد شبیه‌سازی کند، و بدون آن اجرا می‌کند. برای کدی که به آن نیاز دارد از QEMU استفاده کنید.`,
  noDriveImage: (file) =>
    `دیسک ${ltr(file)} به QEMU داده شده، ولی آزمایشگاه نه آن را پیدا می‌کند و نه می‌تواند آن را بسازد، و بدون آن اجرا می‌کند. فایل را در پوشه‌ی پروژه بگذارید، یا آن را با dd یا truncate یا cp یا mkfs بسازید.`,
  phystopOverQemu: (needed, given) =>
    `مقدار PHYSTOP به ${size(needed)} حافظه نیاز دارد، ولی Makefile به QEMU فقط ${size(given)} می‌دهد. آزمایشگاه از PHYSTOP پیروی می‌کند.`,
  notLinked: (name) => `فایل ${ltr(name)} برنامه‌ی لینک‌شده نیست.`,
  spansTooMuch: (name, mebibytes) =>
    `برنامه‌ی ${ltr(name)} بیش از ${size(mebibytes)} از فضای آدرس را می‌گیرد.`,
  makeOtherDisk: 'دیسکی بسازد که inode یا superblock آن فیلدهای دیگری دارد',
  learnDiskFormat: `قالب دیسک را از ${ltr('fs.h')} و ${ltr('param.h')} بخواند`,
  diskTooLarge: (mebibytes) => `مقدار FSSIZE دیسکی بزرگ‌تر از ${size(mebibytes)} می‌خواهد.`,
  badBlockSize: `مقدار BSIZE باید مضربی از اندازه‌ی ${ltr('struct dinode')} و ${ltr('struct dirent')} باشد.`,
  fewAddresses: `ساختار ${ltr('struct dinode')} باید برای ${ltr('NDIRECT + 1')} آدرس جا داشته باشد.`,
  fewInodes: `دیسک به اندازه‌ی کافی inode ندارد. NINODES را در ${ltr('mkfs/mkfs.c')} بیشتر کنید.`,
  overFileSize: (name, bytes) =>
    `فایل ${ltr(name)} از سقف ${persianNumber(bytes)} بایتی فایل‌های xv6 بزرگ‌تر است.`,
  diskFull: (blocks) =>
    `فایل‌ها در ${persianNumber(blocks)} بلوک جا نمی‌شوند. FSSIZE را در ${ltr('param.h')} بیشتر کنید.`,

  theMakefile: 'این Makefile',
  noRule: (name) => `این Makefile به ${ltr(name)} نیاز دارد، ولی قاعده‌ای برای ساختن آن ندارد.`,
  isMissing: (source) => `آیا فایل ${ltr(source)} جا افتاده است؟`,
  outsideTree: (name) =>
    `مسیر ${ltr(name)} بیرون از پروژه است، و ساخت اجازه‌ی دسترسی به آنجا را ندارد.`,
  lacksValue: (option) => `مقدار گزینه‌ی ${ltr(option)} جا افتاده است.`,
  tooManySteps: (max) => `این Makefile بیش از ${persianNumber(max)} گام می‌خواهد.`,
  tooManyFiles: (max) => `این Makefile به بیش از ${persianNumber(max)} فایل نیاز دارد.`,
  nestsTooDeep: (levels) =>
    `متغیرهای این Makefile بیش از ${persianNumber(levels)} سطح تودرتو شده‌اند.`,
  noIf: (keyword) => `پیش از این ${ltr(keyword)} هیچ if نیامده است.`,
  secondElse: 'هر شرط فقط یک else ساده می‌تواند داشته باشد.',
  noEndif: 'این شرط با endif بسته نشده است.',
  badComparison: `مقایسه را این‌گونه بنویسید: ${ltr('ifeq ($(NAME),value)')}`,
  selfReference: (name) =>
    `متغیر ${ltr(name)} به خودش ارجاع می‌دهد. برای آن از ${ltr(':=')} یا ${ltr('+=')} استفاده کنید.`,
  fewArguments: (name, count) => `تابع ${ltr(name)} به ${persianNumber(count)} آرگومان نیاز دارد.`,
  noInclude: (name) => `فایل ${ltr(name)} که include شده در پروژه نیست.`,
  defineNeedsName: 'پس از define باید دقیقاً یک نام بیاید.',
  noEndef: 'این define با endef بسته نشده است.',
  notRun: (command) =>
    `آزمایشگاه فرمان ${ltr(command)} را اجرا نمی‌کند و خروجی‌اش را خالی فرض می‌کند.`,
  strayTab: `این خط با Tab شروع می‌شود ولی زیر هیچ قاعده‌ای نیست. آیا ${ltr('\\')} در انتهای خط بالا جا افتاده است؟`,
  missingSeparator:
    'جداکننده جا افتاده است: این خط نه قاعده است و نه انتساب. خطِ فرمان باید با Tab شروع شود، نه با فاصله.',
  noVariable: 'در این انتساب نام متغیر نیامده است.',
  unclosedReference: (bracket) => `ارجاع به یک متغیر با «${ltr(bracket)}» بسته نشده است.`,
  notWordNumber: (text) => `مقدار ${ltr(text)} شماره‌ی یک کلمه نیست.`,
  scriptDied: 'اسکریپت die را فراخوانی کرد.',

  useAsFileName: (name) => `${ltr(name)} را نام فایل بگیرد`,
  passToLinker: (flag) => `گزینه‌ی ${ltr(flag)} را به لینکر بدهد`,
  passToCompiler: (flag) => `گزینه‌ی ${ltr(flag)} را به کامپایلر بدهد`,
  compileNothing: 'بدون فایل C یا اسمبلی کامپایل کند',
  compileAndLink: `کامپایلر را بدون ${ltr('-c')} اجرا کند`,
  runCommand: (command) => `فرمان ${ltr(command)} را اجرا کند`,
  run: (command) => `فرمان ${ltr(command)} را اجرا کند`,
  makeListing: (file) => `فایل فهرست ${ltr(file)} را بسازد`,
  expandTwice: 'پیش‌نیازها را دو بار بسط دهد',
  loadExtension: 'افزونه‌ای را در make بارگذاری کند',
  readOtherRecipes: 'فرمان‌هایی را بخواند که با Tab شروع نمی‌شوند',
  evaluateFile: 'تابع file در make را ارزیابی کند',
  endString: 'پایان این رشته را پیدا کند',
  runPerl: (code) => `کد Perl ${ltr(code)} را اجرا کند`,
  followPerl: (token) => `کد Perl را در ${ltr(token)} بفهمد`,
  followPerlEnd: 'انتهای این اسکریپت Perl را بفهمد',
  callPerl: (name) => `تابع ${ltr(name)} را در Perl فرا بخواند`,
  followFormat: (format) => `قالب ${ltr(format)} را در Perl به کار ببرد`,
  followEscape: (letter) => `نویسه‌ی گریز ${ltr(`\\${letter}`)} را در Perl به کار ببرد`,

  noMake: (gcc) => `برنامه‌ی ${ltr(gcc)} نصب است، ولی make در PATH نیست.`,
  gccBroken: (gcc, printed) => `برنامه‌ی ${ltr(gcc)} اجرا نمی‌شود: ${isolated(printed)}`,
  noGcc: (prefix) => `هیچ GCC برای RISC-V، مانند ${ltr(`${prefix}gcc`)}، در PATH نیست.`,
  needsMkfs: `قالب دیسک تغییر کرده است، پس پروژه به ${ltr('mkfs.c')} خودش نیاز دارد.`,
  targetFailed: (target, how, before) =>
    `ساختن ${ltr(target)} شکست خورد (${ltr(how)})، پس از: ${ltr(before)}`,
  makeFailed: (printed) => `اجرای make شکست خورد: ${ltr(printed)}`,
  makeKilled: 'اجرای make شکست خورد: پردازه‌اش کشته شد',

  noEngine: 'نه Podman نصب است و نه Docker.',
  startPodman: `در ویندوز یا macOS فرمان ${ltr('podman machine start')} را اجرا کنید.`,
  startDocker:
    'برنامه‌ی Docker Desktop یا سرویس docker را اجرا کنید، و مطمئن شوید کاربر شما اجازه‌ی استفاده از آن را دارد.',
  noReason: 'دلیلی نگفت',
  noAnswer: (engine, seconds) =>
    `برنامه‌ی ${ltr(engine)} در ${persianNumber(seconds)} ثانیه پاسخی نداد.`,
  notWorking: (engine, printed, remedy) =>
    `برنامه‌ی ${ltr(engine)} نصب است ولی کار نمی‌کند: ${isolated(printed)} ${remedy}`,
  noImage: (engine, archive) =>
    `ایمیج آزمایشگاه در ${ltr(engine)} نیست، و فایل فشرده‌ی آن هم در ${ltr(archive)} پیدا نشد.`,
  getArchive: `آن را با ${ltr('npm run image')} بسازید، یا مسیر نسخه‌ای از آن را در XV6LAB_IMAGE_ARCHIVE بگذارید.`,
  loadingImage: (engine) =>
    `در حال بارگذاری زنجیره‌ابزار در ${ltr(engine)}. این کار فقط یک بار انجام می‌شود.`,
  cannotLoad: (engine, archive, printed) =>
    `برنامه‌ی ${ltr(engine)} نمی‌تواند ${ltr(archive)} را بارگذاری کند: ${isolated(printed)}`,
  cannotRunContainer: (engine, printed) =>
    `برنامه‌ی ${ltr(engine)} نمی‌تواند کانتینر را اجرا کند: ${isolated(printed)}`,
  withoutLimits: (engine) =>
    `روی این رایانه ${ltr(engine)} نمی‌تواند حافظه و پردازه‌های کانتینر را محدود کند، پس ساخت با محدودیت‌های ضعیف‌تری اجرا می‌شود. Podman بدون root به ${ltr('cgroups v2')} با کنترل‌گرهای memory و pids نیاز دارد.`,
  damagedOutput: (cause) => `خروجی کانتینر خراب است: ${isolated(cause)}`,
  tooMuchOutput: (mebibytes) =>
    `خروجی ساخت بیش از ${persianNumber(mebibytes)} مگابایت است، یا فایل‌هایش بیش از حد زیادند.`,
};
