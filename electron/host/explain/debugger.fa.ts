import { hex } from '../../../emulator/hex.ts';
import { persianNumber } from '../../protocol/digits.ts';
import { isolated, ltr } from '../../protocol/language.ts';
import type { english } from './debugger.en.ts';
import { who } from './inspector.fa.ts';

const access = (writable: boolean): string => (writable ? 'نوشتنی' : 'فقط‌خواندنی');
const STRAYED = 'بازپخش با ضبط فرق دارد';

export const persian: typeof english = {
  nothingBefore: 'گام به عقب ممکن نیست: این ریسه از همین‌جا شروع می‌شود.',
  processEnded: 'پردازه پایان یافته است.',
  noCaller: 'گام به بیرون ممکن نیست: این تابع فراخواننده‌ای ندارد.',
  aboutToPanic: 'هسته در آستانه‌ی panic است.',
  aboutToFault: ({ address }) =>
    `این نوشتن در ${ltr(hex(address))} باعث نقص صفحه خواهد شد: صفحه اجازه‌ی نوشتن ندارد.`,
  aboutToWrite: ({ hart, store, old, label }) =>
    `هارت ${hart} می‌خواهد ${ltr(hex(store.value))} را${old !== null ? ` به جای ${ltr(hex(old))}` : ''} در آدرس ${ltr(hex(store.address))} بنویسد، یعنی در ${isolated(label())}.`,
  neverWritten: ({ label }) => `تا این لحظه هیچ هارتی در ${isolated(label())} ننوشته است.`,
  replayStandsStill: ({ done, total }) =>
    `${STRAYED}: ماشین پس از ${persianNumber(done)} دستور از ${persianNumber(total)} دستور می‌ایستد.`,
  replayDiffers: ({ hash, wanted }) =>
    `${STRAYED}: در وضعیت ${ltr(hash)} پایان می‌یابد، نه ${ltr(wanted)}.`,

  valueNotNumber: ({ type }) => `مقداری از نوع ${ltr(type)} عدد نیست.`,
  needsOptimisedOut: 'یکی از مقدارهای لازم در بهینه‌سازی حذف شده است.',
  needsUnreadable: 'یکی از مقدارهای لازم را نمی‌توان خواند.',
  dividesByZero: 'این عبارت تقسیم بر صفر دارد.',
  noOperator: ({ operator }) => `عملگر ${ltr(operator)} وجود ندارد.`,
  noAssignment: 'اشکال‌زدا نمی‌تواند به متغیرها مقدار بدهد.',
  unexpected: ({ token }) => `اینجا جای «${ltr(token)}» نیست.`,
  endsTooSoon: 'عبارت ناتمام است.',
  missing: ({ token }) => `یک «${ltr(token)}» جا افتاده است.`,
  noAddress: 'این مقدار آدرسی ندارد: در حافظه نیست.',
  noCast: ({ type }) =>
    `تبدیل به نوع ${ltr(type)} ممکن نیست؛ به‌جای آن به اشاره‌گرِ همان نوع تبدیل کنید.`,
  noType: ({ type }) => `این برنامه ${ltr(type)} ندارد.`,
  noRegister: ({ name }) => `ثباتی به نام ${ltr(name)} وجود ندارد.`,
  noVariable: ({ name }) => `اینجا متغیری به نام ${ltr(name)} نیست.`,
  noCalls: `اشکال‌زدا نمی‌تواند تابعی را فرا بخواند. فقط ${ltr('myproc()')}، ${ltr('mycpu()')}، ${ltr('cpuid()')} و تابع‌هایی مانند ${ltr('r_stval()')} را می‌شناسد.`,
  needsUnassigned: 'یکی از متغیرهای لازم هنوز مقدار نگرفته است.',
  macroTooLarge: 'ماکروهای این عبارت بیش از حد بزرگ می‌شوند.',
  macroArguments: ({ name, count }) =>
    `ماکروی ${ltr(name)} ${persianNumber(count)} آرگومان می‌گیرد.`,
  macroAmbiguous: ({ name }) =>
    `ماکروی ${ltr(name)} چند تعریف دارد و اشکال‌زدا نمی‌داند کدام‌یک ساخته شده است.`,
  badCondition: ({ condition, problem }, explain) =>
    `ماشین ایستاد، چون شرط ${ltr(condition)} را نمی‌توان حساب کرد. ${explain(problem)}`,
  noMember: ({ type, name }) => `نوع ${ltr(type)} عضوی به نام ${ltr(name)} ندارد.`,
  noElement: ({ type, index }) => `آرایه‌ی ${ltr(type)} خانه‌ی ${ltr(String(index))} ندارد.`,
  notPointer: ({ type }) => `مقداری از نوع ${ltr(type)} اشاره‌گر نیست.`,
  notNumber: ({ token }) => `عبارت ${ltr(token)} عدد نیست.`,
  tooWide: ({ token }) => `عدد ${ltr(token)} در ۶۴ بیت جا نمی‌شود.`,

  forks: ({ process, child }) => `${who(process)} فرزند ${child} را می‌سازد`,
  becomes: ({ process: { name, pid } }) =>
    `پردازه‌ی ${pid} برنامه‌ی ${name ? isolated(name) : 'دیگری'} را اجرا می‌کند`,
  exits: ({ process, status }) => `${who(process)} با وضعیت ${ltr(status)} خارج می‌شود`,
  faults: ({ process, page, keepsFrame }) =>
    `${who(process)}: نقص صفحه در ${ltr(hex(page))}${keepsFrame ? '، با حفظ همان قاب' : ''}`,
  getsCopy: ({ process, page, byKernel }) =>
    `${who(process)}: کپی خصوصی از ${ltr(hex(page))}${byKernel ? '، چون هسته در آن می‌نویسد' : ''}`,
  freed: ({ count }) => `${persianNumber(count)} قاب آزاد می‌شود`,

  inImage: 'این قاب کد یا داده‌ی خودِ هسته را در خود دارد و هرگز تخصیص داده نمی‌شود.',
  unknownFreeList: 'تاریخچه‌ی این قاب را نمی‌توان نشان داد: فهرست قاب‌های آزادِ هسته پیدا نشد.',
  neverAllocated: 'این قاب تا این لحظه تخصیص داده نشده است.',
  onlyFirst: ({ count }) => `فقط ${persianNumber(count)} رویداد نخست نشان داده می‌شود.`,
  taken: ({ process }) =>
    `${process ? `برای ${who(process)} ` : ''}از فهرست قاب‌های آزاد برداشته شد`,
  putBack: 'به فهرست قاب‌های آزاد برگشت',
  sharedWith: ({ process, page, writable }) =>
    `با ${who(process)} در آدرس ${ltr(hex(page))} مشترک شد، ${access(writable)}`,
  mappedBy: ({ process, page, writable }) =>
    `برای ${who(process)} در آدرس ${ltr(hex(page))} نگاشت شد، ${access(writable)}`,
  unmapped: ({ process, page }) =>
    `نگاشت آن در آدرس ${ltr(hex(page))} از ${who(process)} برداشته شد`,
  movesToCopy: ({ process, page, copy }) =>
    `${who(process)} صفحه‌ی ${ltr(hex(page))} را به کپی آن در ${ltr(hex(copy))} برد`,
  madeWritable: ({ process }) => `برای ${who(process)} نوشتنی شد`,
  writeProtected: ({ process }) => `اجازه‌ی نوشتن در آن از ${who(process)} گرفته شد`,
};
