import { persianNumber } from '../../protocol/digits.ts';
import { isolated, ltr } from '../../protocol/language.ts';
import type { english } from './messages.en.ts';

export const persian: typeof english = {
  notBooted: 'هیچ ماشینی راه‌اندازی نشده است. اول «اجرا» را بزنید.',
  cannotReplay: (title, cause) => `بازپخش «${isolated(title)}» ممکن نیست. ${isolated(cause)}`,
  building: 'هنگام ساخت نمی‌توان گام برداشت یا به لحظه‌ی دیگری رفت.',
  gone: 'این ماشین دیگر وجود ندارد: ماشین دیگری راه‌اندازی شده، یا پوشه‌اش بسته شده است.',

  notAFile: (file) => `مسیر ${ltr(file)} فایل نیست.`,
  fileTooLarge: (file, megabytes) =>
    `فایل ${ltr(file)} از سقف ${persianNumber(megabytes)} مگابایت بزرگ‌تر است.`,
  theKernel: 'هسته',
  unreadableKernel: (label, cause) => `${isolated(label)}: ${cause}`,
  nothingToLoad: 'هسته چیزی برای بارگذاری ندارد.',
  linkedOutsideRam: (from, to, ramFrom, ramTo) =>
    `هسته برای آدرس‌های ${ltr(from)} تا ${ltr(to)} لینک شده، ولی حافظه‌ی فیزیکی از ${ltr(ramFrom)} تا ${ltr(ramTo)} است.`,

  noFault: (at) => `در دستور ${persianNumber(at)} هیچ نقص صفحه‌ی COW آغاز نمی‌شود.`,
  noCall: (hart, frame) => `هارت ${hart} فریم پشته‌ی ${frame} را ندارد.`,
  noHart: (id, count) => `هارت ${id} وجود ندارد: این ماشین ${persianNumber(count)} هارت دارد.`,
  noFrame: (frame, count) =>
    `قاب ${frame} وجود ندارد: حافظه‌ی فیزیکی ${persianNumber(count)} قاب دارد.`,
  noPageTable: (pid) => `در این لحظه پردازه‌ای با شماره‌ی ${pid} که جدول صفحه داشته باشد نیست.`,

  tooManyWatches: (max) => `بیش از ${persianNumber(max)} نقطه‌ی پایش نمی‌توان گذاشت.`,
  watchTooLarge: (kibibytes) =>
    `هم‌زمان حداکثر ${persianNumber(kibibytes)} کیلوبایت را می‌توان پایش کرد.`,
  noCounter: 'شمارنده‌ی ارجاع هسته برای این قاب پیدا نشده است.',
  noLeafTable: (pid, address) =>
    `پردازه‌ی ${pid} برای آدرس ${ltr(address)} جدول صفحه‌ی سطح 0 ندارد.`,
  outsideRam: (address) => `آدرس ${ltr(address)} در حافظه‌ی فیزیکی نیست، یا از انتهای آن می‌گذرد.`,
  notInMemory: (expression) =>
    `مقدار ${ltr(expression)} اینجا در حافظه نیست، پس چیزی نمی‌تواند در آن بنویسد.`,
  noSpan: (expression) => `مقدار ${ltr(expression)} در حافظه‌ی فیزیکی نیست، یا اندازه‌ای ندارد.`,
  frameLabel: (frame) => `قاب ${ltr(frame)}`,
  counterLabel: (frame) => `شمارنده‌ی ارجاع قاب ${ltr(frame)}`,
  pteLabel: (page, pid) => `درایه‌ی صفحه‌ی ${ltr(page)} در پردازه‌ی ${pid}`,
  memoryLabel: (address) => `حافظه‌ی آدرس ${ltr(address)}`,

  invalidPte: 'نامعتبر',
  sv39: (root) => `حالت Sv39، ریشه در ${ltr(root)}`,
  pagingOff: 'صفحه‌بندی خاموش است',
};
