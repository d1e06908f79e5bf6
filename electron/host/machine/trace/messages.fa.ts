import { persianNumber } from '../../../protocol/digits.ts';
import { ltr } from '../../../protocol/language.ts';
import type { english } from './messages.en.ts';

export const persian: typeof english = {
  noProcesses:
    'آزمایشگاه نمی‌داند هر هارت کدام پردازه را اجرا می‌کند: struct proc با pid و جدول صفحه، یا اشاره‌گری به آن در cpus پیدا نشد.',
  noStates:
    'آزمایشگاه نمی‌تواند زمان‌بند را دنبال کند: struct proc وضعیتی ندارد که enum آن RUNNABLE یا READY داشته باشد.',
  noContextSwitch:
    'آزمایشگاه نمی‌تواند زمان‌بند را دنبال کند: هسته تابع swtch ندارد، یا struct context درون struct proc نیست.',
  noProcessTable:
    'پردازه‌ها در یک آرایه نیستند، پس هر کدام نخستین بار هنگام بازگشت fork دیده می‌شود. زمان انتظار و زمان پاسخ آن ممکن است کمتر از مقدار واقعی باشد.',
  noChannels: 'آزمایشگاه نمی‌داند پردازه روی چه چیزی خوابیده است: struct proc عضو chan ندارد.',
  unknownStates: (names) =>
    `آزمایشگاه معنای این وضعیت‌ها را نمی‌داند و آن‌ها را خوابیده نشان می‌دهد: ${ltr(names)}.`,
  noCallTable: `آزمایشگاه جدول فراخوانی‌های سیستمی را پیدا نکرد، پس نام هر فراخوانی سیستمی را از تابع ${ltr('sys_')} که اجرا می‌شود می‌گیرد.`,
  noSpinLocks:
    'قفل‌های چرخشی شمرده نمی‌شوند: هسته تابع acquire ندارد که از جابه‌جایی اتمی استفاده کند.',
  noSleepLocks: 'قفل‌های خواب شمرده نمی‌شوند: آزمایشگاه acquiresleep و sleep را پیدا نکرد.',
  slicesDropped: (seconds) =>
    `اجرا طولانی‌تر از آن است که کامل نگه داشته شود، پس زمان‌بندی ${persianNumber(seconds)} ثانیه‌ی نخست آن کنار گذاشته شده است.`,
  callsDropped: (count) =>
    `اجرا طولانی‌تر از آن است که کامل نگه داشته شود، پس ${persianNumber(count)} فراخوانی سیستمی نخست آن کنار گذاشته شده است.`,
  saved: (file) => `ردّ اجرا در ${ltr(file)} است. Perfetto می‌تواند آن را باز کند.`,
};
