import { isolated, ltr } from '../protocol/language.ts';
import { persianNumber } from '../protocol/digits.ts';
import type { english } from './run-messages.en.ts';

export const persian: typeof english = {
  built: (seconds, toolchain, reason) =>
    `پروژه در ${persianNumber(Number(seconds.toFixed(1)))} ثانیه با زنجیره‌ابزار ${ltr(toolchain)} ساخته شد. ${reason}`,
  buildFailed: (toolchain, reason) =>
    `ساخت شکست خورد؛ خطاهای بالا را ببینید. زنجیره‌ابزار ${ltr(toolchain)} به کار رفت. ${reason}`,
  restBuilds: (flags) =>
    `باقی پروژه ساخته می‌شود. برای ادامه بدون بخش‌های ناموفق، این را بیفزایید: ${ltr(flags)}`,

  waitingForGdb: (address, kernel) =>
    `در انتظار GDB روی ${ltr(address)}. نمادهای هسته در این فایل است: ${ltr(kernel)}`,
  howToQuit: `برای خروج ${ltr('Ctrl-C')} را بزنید، یا ${ltr('Ctrl-A')} و سپس X را.`,
  crashed: (hart, message) => `هسته روی هارت ${hart} از کار افتاد: ${isolated(message)}`,
  timedOut: (seconds) => `زمان اجرا پس از ${persianNumber(seconds)} ثانیه تمام شد.`,
  stuck: 'ماشین گیر کرده است: همه‌ی هارت‌ها منتظرند و هیچ وقفه‌ای نمی‌تواند برسد.',
  guestFailed: (code) => `برنامه‌ی درون ماشین شکست را با کد ${code} گزارش داد.`,
};
