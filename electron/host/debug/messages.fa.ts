import { isolated, ltr } from '../../protocol/language.ts';
import { persianNumber } from '../../protocol/digits.ts';
import type { english } from './messages.en.ts';

export const persian: typeof english = {
  noFault: (at) => `در دستور ${at} هیچ خطای صفحه‌ی COW آغاز نمی‌شود.`,
  noCall: (hart, frame) => `پشته‌ی فراخوانی هارت ${hart} سطر ${frame} ندارد.`,
  noHart: (id, count) => `هارت ${id} وجود ندارد: این ماشین ${persianNumber(count)} هارت دارد.`,
  noFrame: (frame, count) =>
    `قاب ${frame} وجود ندارد: حافظه‌ی فیزیکی ${persianNumber(count)} قاب دارد.`,
  noPageTable: (pid) => `در این لحظه پردازه‌ای با شماره‌ی ${pid} که جدول صفحه داشته باشد نیست.`,
  portInUse: (port) =>
    `نمی‌توان روی درگاه ${port} منتظر GDB ماند: برنامه‌ی دیگری از آن استفاده می‌کند.`,
  portUnusable: (port, cause) => `نمی‌توان روی درگاه ${port} منتظر GDB ماند: ${isolated(cause)}.`,

  tooManyWatches: (most) => `هم‌زمان حداکثر ${persianNumber(most)} چیز را می‌توان پایش کرد.`,
  watchTooLarge: (kibibytes) =>
    `هم‌زمان حداکثر ${persianNumber(kibibytes)} کیلوبایت را می‌توان پایش کرد.`,
  noCounter: 'شمارنده‌ی هسته برای این قاب پیدا نشده است.',
  noLeafTable: (pid, address) =>
    `پردازه‌ی ${pid} برای آدرس ${ltr(address)} جدول صفحه‌ی سطح آخر ندارد.`,
  outsideRam: (address) => `آدرس ${ltr(address)} در حافظه‌ی فیزیکی نیست، یا از انتهای آن می‌گذرد.`,
  notInMemory: (expression) =>
    `مقدار ${ltr(expression)} اینجا در حافظه نیست، پس چیزی نمی‌تواند در آن بنویسد.`,
  noSpan: (expression) => `مقدار ${ltr(expression)} در حافظه‌ی فیزیکی نیست، یا اندازه‌ای ندارد.`,
  frameLabel: (frame) => `قاب ${ltr(frame)}`,
  counterLabel: (frame) => `شمارنده‌ی قاب ${ltr(frame)}`,
  pteLabel: (page, pid) => `مدخل صفحه‌ی ${ltr(page)} در پردازه‌ی ${pid}`,
  memoryLabel: (address) => `حافظه‌ی آدرس ${ltr(address)}`,

  movedWhileSaving: 'ماشین در میانه‌ی ذخیره جلو یا عقب رفت. دوباره ذخیره کنید.',
  kernelIn: (recording) => `هسته‌ی درون ${ltr(recording)}`,
  runTooLarge: (megabytes) => `این اجرا از سقف ${persianNumber(megabytes)} مگابایت بزرگ‌تر است.`,
  notAFile: (file) => `مسیر ${ltr(file)} فایل نیست.`,
  fileTooLarge: (file, megabytes) =>
    `فایل ${ltr(file)} از سقف ${persianNumber(megabytes)} مگابایت بزرگ‌تر است.`,
  notARecording: (file) => `فایل ${ltr(file)} از ضبط‌های xv6 Lab نیست.`,
  otherFormat: (file, format, known) =>
    `فایل ${ltr(file)} در قالب ${format} است، ولی این xv6 Lab قالب ${known} را می‌خواند. آن را به‌روز کنید.`,
  otherBehaviour: (file, release, behaviour, known) =>
    `فایل ${ltr(file)} را xv6 Lab نسخه‌ی ${ltr(release)} ساخته که رفتار ماشینش شماره‌ی ${behaviour} است. رفتار این نسخه شماره‌ی ${known} است و همان اجرا را تکرار نمی‌کند. فایل را با همان نسخه باز کنید.`,
  damaged: (file, cause) => `فایل ${ltr(file)} خراب است: ${cause}`,
  endsInHeader: 'در میانه‌ی سرآیندش تمام می‌شود.',
  cutShort: (length, whole) =>
    `ناقص است و فقط ${persianNumber(length)} بایت از ${persianNumber(whole)} بایت را دارد.`,
  badChecksum: 'محتوایش با checksum آن نمی‌خواند.',
  cannotUnpack: (megabytes) =>
    `از حالت فشرده خارج نمی‌شود، یا بیش از ${persianNumber(megabytes)} مگابایت داده دارد.`,
  inputOutOfOrder: 'ورودی‌هایش به ترتیب نیستند',
  unknownHart: 'از هارتی نام می‌برد که در ماشینش نیست.',

  invalidPte: 'نامعتبر',
  sv39: (root) => `حالت Sv39، ریشه در ${ltr(root)}`,
  pagingOff: 'صفحه‌بندی خاموش است',
};
