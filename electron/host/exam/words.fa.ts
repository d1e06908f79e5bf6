import { ltr } from '../../protocol/language.ts';
import { persianNumber } from '../../protocol/digits.ts';
import type { english } from './words.ts';

export const persian: typeof english = {
  noPolicy: (file) => `در ${ltr(file)} فایل سیاستی وجود ندارد.`,
  openPolicy: (file, place) =>
    `فایل سیاست ${ltr(file)} معتبر نیست، چون کسی جز root هم می‌تواند ${ltr(place)} را تغییر دهد. مالک آن را root کنید و اجازه‌ی نوشتن را از دیگران بگیرید.`,
  badDeadline: `تاریخ میلادی و ساعت را با منطقه‌ی زمانی بنویسید، مانند ${ltr('2027-01-12T11:00:00+03:30')}`,
  badCodeHash: `به‌جای خود رمز، خطی را بنویسید که ${ltr('xv6lab exam code')} چاپ می‌کند`,
  noEnd: `امتحان به ${ltr('deadline')} یا ${ltr('minutes')} یا هر دو نیاز دارد`,
  shortCode: (least) => `رمز مراقب باید دست‌کم ${persianNumber(least)} نویسه داشته باشد.`,
  wrongCode: 'رمز مراقب درست نیست.',

  seatTaken: 'شرکت‌کننده‌ای روی این رایانه امتحان را شروع کرده است. به مراقب خبر دهید.',
  otherLab: (folder) =>
    `آزمایشگاه دیگری در ${ltr(folder)} امتحانی را شروع کرده است. به مراقب خبر دهید: هر رایانه باید پوشه‌ی خودش را داشته باشد و فقط یک آزمایشگاه روی آن باز باشد.`,
  tooLate: 'مهلت امتحان گذشته است.',
  satAlready: (id) =>
    `شماره‌ی ${ltr(id)} پیش‌تر روی این رایانه امتحان داده است. شماره را بازبینی کنید یا به مراقب خبر دهید.`,
  noCandidate: 'هنوز کسی امتحان را شروع نکرده است.',
  noExam: 'این رایانه برای امتحان تنظیم نشده است.',
  over: 'این نوبت امتحان تمام شده است.',
  notInExam: 'این کار هنگام امتحان ممکن نیست.',
  noChecks: 'در این امتحان آزمون‌ها غیرفعال‌اند.',
  commandRefused: (command, file) =>
    `این رایانه با ${ltr(file)} برای امتحان تنظیم شده است، پس ${ltr(command)} در دسترس نیست.`,
};
