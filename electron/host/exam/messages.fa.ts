import { persianNumber } from '../../protocol/digits.ts';
import { ltr } from '../../protocol/language.ts';
import type { english } from './messages.en.ts';

export const persian: typeof english = {
  alreadyStarted:
    'شرکت‌کننده‌ای روی این رایانه امتحان را شروع کرده است. از مراقب بخواهید رایانه را دوباره آماده کند.',
  otherLab: (folder) =>
    `آزمایشگاه دیگری در ${ltr(folder)} امتحانی را شروع کرده است. به مراقب خبر دهید: هر رایانه باید پوشه‌ی خودش را داشته باشد و فقط یک آزمایشگاه روی آن باز باشد.`,
  tooLate: 'مهلت امتحان گذشته است.',
  alreadyTaken: (id) =>
    `دانشجوی ${ltr(id)} پیش‌تر روی این رایانه امتحان داده است. شماره را بررسی کنید یا به مراقب خبر دهید.`,
  noStudent: 'هنوز کسی امتحان را شروع نکرده است.',
  noExam: 'این رایانه برای امتحان تنظیم نشده است.',
  over: 'این نوبت امتحان تمام شده است.',
  notInExam: 'این کار هنگام امتحان ممکن نیست.',
  noChecks: 'در این امتحان آزمون‌ها غیرفعال‌اند.',
  commandRefused: (command, file) =>
    `این رایانه با ${ltr(file)} برای امتحان تنظیم شده است، پس ${ltr(command)} در دسترس نیست.`,
  shortCode: (min) => `رمز مراقب باید دست‌کم ${persianNumber(min)} نویسه داشته باشد.`,
  wrongCode: 'رمز مراقب درست نیست.',
};
