import { ltr } from '../../../protocol/language.ts';
import { persianNumber } from '../../../protocol/digits.ts';
import type { english } from './messages.en.ts';

export const persian: typeof english = {
  theMakefile: 'این Makefile',
  noRule: (name) => `این Makefile به ${ltr(name)} نیاز دارد، ولی قاعده‌ای برای ساختن آن ندارد.`,
  isMissing: (source) => `آیا فایل ${ltr(source)} جا افتاده است؟`,
  outsideTree: (name) =>
    `مسیر ${ltr(name)} بیرون از پروژه است، و ساخت اجازه‌ی دسترسی به آنجا را ندارد.`,
  lacksValue: (option) => `مقدار گزینه‌ی ${ltr(option)} جا افتاده است.`,
  tooManySteps: (most) => `این Makefile بیش از ${persianNumber(most)} گام می‌خواهد.`,
  tooManyFiles: (most) => `این Makefile به بیش از ${persianNumber(most)} فایل نیاز دارد.`,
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
  scriptDied: 'اسکریپت با خطا پایان یافت.',

  takeForFile: (name) => `${ltr(name)} را نام فایل بگیرد`,
  passToLinker: (flag) => `گزینه‌ی ${ltr(flag)} را به لینکر بدهد`,
  passToCompiler: (flag) => `گزینه‌ی ${ltr(flag)} را به کامپایلر بدهد`,
  compileNothing: 'بدون فایل C یا اسمبلی کامپایل کند',
  compileAndLink: `کامپایلر را بدون ${ltr('-c')} اجرا کند`,
  carryOut: (command) => `فرمان ${ltr(command)} را انجام دهد`,
  run: (command) => `فرمان ${ltr(command)} را اجرا کند`,
  makeListing: (file) => `فایل فهرست ${ltr(file)} را بسازد`,
  expandTwice: 'پیش‌نیازها را دو بار بسط دهد',
  loadExtension: 'افزونه‌ای را در make بارگذاری کند',
  readOtherRecipes: 'فرمان‌هایی را بخواند که با Tab شروع نمی‌شوند',
  evaluateFile: 'تابع file در make را ارزیابی کند',
  endString: 'پایان این رشته را پیدا کند',
  runPerl: (code) => `کد Perl ${ltr(code)} را اجرا کند`,
  followPerl: (token) => `کد Perl را در ${ltr(token)} دنبال کند`,
  followPerlEnd: 'کد Perl را در انتهای فایل دنبال کند',
  callPerl: (name) => `تابع ${ltr(name)} را در Perl فرا بخواند`,
  followFormat: (format) => `قالب ${ltr(format)} را در Perl دنبال کند`,
  followEscape: (letter) => `نویسه‌ی گریز ${ltr(`\\${letter}`)} را در Perl دنبال کند`,
};
