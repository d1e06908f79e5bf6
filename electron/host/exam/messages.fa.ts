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
  deadlinePassed: (deadline) =>
    `طبق ساعت این رایانه مهلت امتحان، ${ltr(deadline)}، گذشته است و هیچ دانشجویی نمی‌تواند شروع کند.`,
  badFolder: (cause) => `پوشه‌ی امتحان قابل استفاده نیست. ${cause}`,
  baseDoesNotBuild: (cause) =>
    `نسخه‌ی پایه‌ی درس با کامپایلر داخلی، که تنها کامپایلر در امتحان است، ساخته نمی‌شود. ${cause}`,
  baseDoesNotBoot: (cause) => `نسخه‌ی پایه‌ی درس راه‌اندازی نمی‌شود. ${cause}`,
  triedAsRoot:
    'شما root هستید و می‌توانید همه‌چیز را بخوانید و بنویسید. این فرمان را با حساب دانشجویان هم اجرا کنید.',
  ready: 'امتحان آماده است.',
  shortCode: (min) => `رمز مراقب باید دست‌کم ${persianNumber(min)} نویسه داشته باشد.`,
  wrongCode: 'رمز مراقب درست نیست.',
};
