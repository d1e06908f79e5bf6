import { ltr } from '../../electron/protocol/language.ts';
import { formatCount } from '../core/ui/format.ts';
import type { english } from './messages.en.ts';

export const persian: typeof english = {
  rehearsal: 'امتحان آزمایشی',
  timeLeft: 'زمان باقی‌مانده',
  until: (time) => `تا ${time}`,
  clockHint: (time) => `ساعت ${time} کار شما خودکار تحویل داده می‌شود.`,
  minutesLeft: (minutes) =>
    `${formatCount(minutes)} دقیقه مانده است. پس از آن کار شما خودکار تحویل داده می‌شود.`,

  timeLimit: (minutes) => `از لحظه‌ی شروع ${formatCount(minutes)} دقیقه وقت دارید.`,
  endsAt: (time) => `پایان امتحان: ${time}`,
  automatic:
    'با پایان وقت، آزمایشگاه کار شما را در هر وضعی که باشد تحویل می‌دهد و رسید نشان می‌دهد.',
  help: (checks, hints) =>
    `${checks ? 'می‌توانید آزمون‌ها را اجرا کنید' : 'آزمون‌ها غیرفعال‌اند'}. ${hints === 0 ? 'یافته‌ها راهنمایی ندارند' : `هر یافته ${formatCount(hints)} راهنمایی دارد`}.`,
  studentNumber: 'شماره‌ی دانشجویی',
  begin: 'شروع امتحان',

  receipt: 'رسید',
  handedIn: 'کار شما تحویل داده شد',
  file: 'فایل',
  changedFiles: 'فایل‌های تغییرکرده و جدید',
  writtenAt: 'زمان تحویل',
  noCode:
    'هیچ فایلی تغییر نکرده است، پس فایل زیپ کدی ندارد. اگر چنین نیست، همین حالا به مراقب بگویید.',
  keepReceipt: 'بخش پررنگ را یادداشت کنید. با آن معلوم می‌شود دقیقاً چه چیزی تحویل داده‌اید.',
  lateFiles: (paths) =>
    `این فایل‌ها پس از مهلت و بیرون از آزمایشگاه ذخیره شده‌اند: ${paths.map(ltr).join('، ')}`,
  notWritten: (cause) =>
    `کار شما ذخیره شده است، ولی فایل زیپ تحویلی هنوز نوشته نشده است. ${cause} به مراقب خبر دهید؛ آزمایشگاه دوباره تلاش می‌کند.`,

  proctor: 'مراقب',
  action: 'کار مورد نظر',
  actions: { extend: 'وقت اضافه', correct: 'شماره‌ی اشتباه', reset: 'دانشجوی بعدی' },
  actionHints: {
    extend:
      'از پایان مهلت حساب می‌شود، یا اگر مهلت گذشته باشد از همین حالا. امتحانِ تمام‌شده دوباره باز می‌شود.',
    correct: 'کار دانشجو و تحویلی او را به شماره‌ی زیر منتقل می‌کند. مهلت تغییر نمی‌کند.',
    reset:
      'این کار را، اگر هنوز تحویل نشده باشد، تحویل می‌دهد، بایگانی می‌کند و آزمایشگاه را دوباره آماده می‌کند.',
  },
  perform: { extend: 'افزودن وقت', correct: 'اصلاح شماره', reset: 'بایگانی و آماده‌سازی' },
  extraMinutes: (max) => `دقیقه‌های اضافه (۰ تا ${formatCount(max)})`,
  code: 'رمز مراقب',
};
