import { isolated, ltr } from '../../protocol/language.ts';
import { persianNumber } from '../../protocol/digits.ts';
import type { english } from './messages.en.ts';

export const persian: typeof english = {
  portInUse: (port) =>
    `نمی‌توان روی درگاه ${port} منتظر GDB ماند: برنامه‌ی دیگری از آن استفاده می‌کند.`,
  portUnusable: (port, cause) => `نمی‌توان روی درگاه ${port} منتظر GDB ماند: ${isolated(cause)}.`,
  pastIsFixed:
    'در این لحظه GDB نمی‌تواند بنویسد: لحظه‌ی ضبط‌شده را نمی‌توان تغییر داد. اگر اجرا تمام نشده است، تا آخرین لحظه‌ی آن ادامه دهید و آنجا بنویسید.',

  movedWhileSaving: 'فرمان دیگری از اشکال‌زدا ذخیره را قطع کرد. دوباره ذخیره کنید.',
  kernelIn: (recording) => `هسته‌ی درون ${ltr(recording)}`,
  runTooLarge: (megabytes) => `این اجرا از سقف ${persianNumber(megabytes)} مگابایت بزرگ‌تر است.`,
  notARecording: (file) => `فایل ${ltr(file)} از ضبط‌های xv6 Lab نیست.`,
  otherFormat: (file, format, known) =>
    `فایل ${ltr(file)} در قالب ${format} است، ولی این xv6 Lab قالب ${known} را می‌خواند. xv6 Lab را به‌روز کنید.`,
  otherBehaviour: (file, release, behaviour, known) =>
    `فایل ${ltr(file)} را xv6 Lab نسخه‌ی ${ltr(release)} با شبیه‌ساز نسخه‌ی ${behaviour} ساخته است. شبیه‌ساز این xv6 Lab نسخه‌ی ${known} است و نمی‌تواند آن را بازپخش کند. فایل را با همان نسخه باز کنید.`,
  damaged: (file, cause) => `فایل ${ltr(file)} خراب است: ${cause}`,
  endsInHeader: 'در میانه‌ی سرآیندش تمام می‌شود.',
  cutShort: (length, whole) =>
    `ناقص است و فقط ${persianNumber(length)} بایت از ${persianNumber(whole)} بایت را دارد.`,
  badChecksum: 'محتوایش با چک‌سام آن نمی‌خواند.',
  cannotUnpack: (megabytes) =>
    `از حالت فشرده خارج نمی‌شود، یا بیش از ${persianNumber(megabytes)} مگابایت داده دارد.`,
  inputOutOfOrder: 'ورودی‌هایش به ترتیب نیستند',
  impossibleWrite: 'در حافظه یا ثباتی می‌نویسد که در ماشینش نیست.',
  unknownHart: 'از هارتی نام می‌برد که در ماشینش نیست.',
};
