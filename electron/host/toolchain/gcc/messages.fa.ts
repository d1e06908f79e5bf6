import { isolated, ltr } from '../../../protocol/language.ts';
import { persianNumber } from '../../../protocol/digits.ts';
import type { english } from './messages.en.ts';

export const persian: typeof english = {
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
    `ایمیج آزمایشگاه در ${ltr(engine)} نیست، و بایگانی آن هم در ${ltr(archive)} پیدا نشد.`,
  getArchive: `آن را با ${ltr('npm run image')} بسازید، یا مسیر نسخه‌ای از آن را در XV6LAB_IMAGE_ARCHIVE بگذارید.`,
  loadingImage: (engine) =>
    `در حال بارگذاری زنجیره‌ابزار در ${ltr(engine)}. این کار فقط یک بار انجام می‌شود.`,
  cannotLoad: (engine, archive, printed) =>
    `برنامه‌ی ${ltr(engine)} نمی‌تواند ${ltr(archive)} را بارگذاری کند: ${isolated(printed)}`,
  cannotRunContainer: (engine, printed) =>
    `برنامه‌ی ${ltr(engine)} نمی‌تواند کانتینر را اجرا کند: ${isolated(printed)}`,
  damagedOutput: (cause) => `پاسخ کانتینر خراب است: ${isolated(cause)}`,
  tooMuchOutput: (mebibytes) =>
    `خروجی ساخت بیش از ${persianNumber(mebibytes)} مگابایت است، یا فایل‌هایش بیش از حد زیادند.`,
};
