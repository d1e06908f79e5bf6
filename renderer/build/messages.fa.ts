import { ltr } from '../../electron/protocol/language.ts';
import { formatCount, formatFixed, formatList } from '../core/ui/format.ts';
import { quoted } from '../core/ui/prose.tsx';
import type { english } from './messages.en.ts';

export const persian: typeof english = {
  problems: 'مشکلات',
  build: 'ساخت',
  severities: { error: 'خطا', warning: 'هشدار', note: 'نکته' },
  notBuilt: 'هنوز چیزی ساخته نشده است',
  notBuiltHint:
    'خطاها و هشدارها اینجا فهرست می‌شوند: برای فایل‌های باز هنگام نوشتن، و برای همه‌ی فایل‌ها پس از اجرا.',
  allFixed: 'به نظر می‌رسد مشکل‌های ساخت قبلی رفع شده‌اند. برای ساخت دوباره «اجرا» را بزنید.',
  notRebuilt: 'پس از ساخت قبلی تغییر کرده',
  clean: 'آخرین ساخت مشکلی نداشت',
  failedSilently: 'ساخت ناموفق بود و پیام خطایی نداشت',
  failedSilentlyHint: 'خروجی ابزارها در زبانه‌ی «ساخت» است.',
  brokenPrograms: (names) =>
    `فقط ${formatList(names.map(ltr))} ساخته نشد. هسته بدون ${names.length === 1 ? 'آن' : 'آن‌ها'} هم راه‌اندازی می‌شود.`,
  bootWithout: (names) =>
    names.length === 1
      ? `راه‌اندازی بدون ${ltr(names.join())}`
      : `راه‌اندازی بدون این ${formatCount(names.length)} برنامه`,
  leftOut: (names) =>
    `این راه‌اندازی بدون ${formatList(names.map(ltr))} است. اجرای بعدی دوباره همه را می‌سازد.`,
  toolchain: 'زنجیره‌ابزار',
  toolchains: {
    auto: 'خودکار',
    embedded: 'کامپایلر داخلی Clang',
    container: 'کامپایلر GCC در کانتینر',
    host: 'کامپایلر GCC این رایانه',
  },
  toolchainHints: {
    auto: 'آزمایشگاه برای این پروژه انتخاب می‌کند و دلیلش را می‌گوید.',
    embedded: 'همراه آزمایشگاه است. Makefile را می‌خواند، اما فرمان‌هایش را هرگز اجرا نمی‌کند.',
    container: 'خودِ make را در Podman یا Docker و بدون شبکه اجرا می‌کند.',
    host: 'فرمان‌های Makefile را روی همین رایانه اجرا می‌کند؛ فقط برای پروژه‌های مورد اعتماد.',
  },
  variables: 'متغیرهای make',
  variablesHint: 'اجرا و آزمون‌ها برای این پروژه از این‌ها استفاده می‌کنند.',
  variablesInvalid: `هر کدام را به شکل ${ltr('NAME=VALUE')} بنویسید و میانشان فاصله بگذارید.`,
  listings: 'فهرست‌های کد',
  listingsHint: `بازکردن کد اسمبلی (${ltr('.asm')}) یا نمادهای (${ltr('.sym')}) هسته یا یک برنامه`,
  listingsAfterRun: `پس از اجرا، فهرست‌های ${ltr('.asm')} و ${ltr('.sym')} را می‌توانید اینجا باز کنید.`,
  built: (toolchain, seconds) => `با ${toolchain} در ${formatFixed(seconds, 1)} ثانیه ساخته شد`,
  failed: (toolchain) => `ساخت با ${toolchain} ناموفق بود`,
  why: (reason) => `چرا این زنجیره‌ابزار؟ ${quoted(reason)}`,
  failedBriefly: (errors) => `ساخت ناموفق: ${formatCount(errors)} خطا`,
  progress: 'پیشرفت ساخت',
  starting: 'آغاز ساخت',
  log: 'خروجی ساخت',

  runUnsaved: {
    title: 'بدون آخرین تغییرات شما اجرا شود؟',
    message: (paths) =>
      `${formatList(paths.map(ltr))} ذخیره نشد؛ پس ساخت با نسخه‌ی روی دیسک انجام می‌شود.`,
    action: 'اجرا شود',
  },
};
