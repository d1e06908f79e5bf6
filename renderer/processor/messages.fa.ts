import { isolated, ltr } from '../../electron/protocol/language.ts';
import { formatCount } from '../core/ui/format.ts';
import type { english } from './messages.en.ts';

export const persian: typeof english = {
  title: 'پردازنده',
  enlarge: 'بزرگ کردن این بخش',
  restore: 'بازگرداندن اندازه‌ی این بخش',
  noRun: 'هنوز چیزی اجرا نشده است',
  noRunHint: 'هسته را اجرا کنید تا زمان‌بندی، فراخوانی‌های سیستمی و قفل‌های آن را ببینید.',
  replaying: 'در حال بازپخش اجرا…',
  viewShown: 'نمای پردازنده',
  views: { chart: 'نمودار', times: 'زمان‌ها', calls: 'فراخوانی‌های سیستمی', locks: 'قفل‌ها' },
  scope: 'بخشی از اجرا',
  scopes: { command: 'آخرین فرمان', whole: 'کل اجرا', zoomed: 'بزرگ‌نمایی‌شده' },
  exporting: 'در حال نوشتن ردّ اجرا…',
  exported: (name, size) =>
    `${isolated(name)} (${size}) ذخیره شد. Perfetto می‌تواند آن را باز کند.`,
  units: { s: 'ثانیه', ms: 'میلی‌ثانیه', us: 'میکروثانیه' },

  chart: 'نمودار زمان‌بندی',
  hint: 'کلیک: رفتن به اشکال‌زدا. Ctrl و چرخ ماوس: بزرگ‌نمایی.',
  help: 'کلیدهای W و S بزرگ‌نمایی را تغییر می‌دهند، A و D نمودار را جابه‌جا می‌کنند و صفر کل اجرا را نشان می‌دهد. کلیدهای جهت یک بازه را انتخاب می‌کنند، F آن را بزرگ می‌کند و Enter در اشکال‌زدا به آغاز آن می‌رود.',
  zoomIn: 'بزرگ‌نمایی نمودار',
  zoomOut: 'کوچک‌نمایی نمودار',
  clock: 'زمان ماشین',
  hart: (id) => `هارت ${id}`,
  states: { running: 'در حال اجرا', ready: 'آماده', asleep: 'خوابیده' },
  switches: (count) => `${formatCount(count)} تعویض متن`,
  idleFor: (hart, time) => `هارت ${hart} به مدت ${time} هیچ پردازه‌ای را اجرا نمی‌کند.`,
  runningFor: (process, hart, time) =>
    `${ltr(process)} به مدت ${time} روی هارت ${hart} اجرا می‌شود.`,
  readyFor: (process, time) => `${ltr(process)} آماده است و ${time} منتظر یک هارت می‌ماند.`,
  asleepFor: (process, channel, time) =>
    `${ltr(process)} به مدت ${time} روی ${ltr(channel)} می‌خوابد.`,
  startsAt: (clock) => `از ${clock}.`,
  inCall: (name) => `در فراخوانی سیستمی ${ltr(name)} است.`,
  wokenBy: (process) => `${ltr(process)} آن را بیدار کرد.`,
  beginnings: {
    created: 'پردازه‌ای تازه است.',
    woken: 'یک وقفه یا زمان‌بند آن را بیدار کرد.',
    preempted: 'تایمر هارت را از آن گرفت.',
    interrupted: 'وقفه‌ی یک دستگاه هارت را از آن گرفت.',
    yielded: 'خودش هارت را واگذار کرد.',
  },
  endings: {
    preempted: 'سپس تایمر هارت را از آن می‌گیرد.',
    interrupted: 'سپس وقفه‌ی یک دستگاه هارت را از آن می‌گیرد.',
    yielded: 'سپس خودش هارت را واگذار می‌کند.',
    slept: 'سپس می‌خوابد.',
    exited: 'سپس خارج می‌شود.',
  },

  process: 'پردازه',
  times: {
    turnaround: ['بازگشت', 'زمان بازگشت: از ورود تا خروج آن'],
    waiting: ['انتظار', 'مدتی که آماده بود و اجرا نمی‌شد'],
    response: ['پاسخ', 'از ورود تا نخستین اجرای آن'],
    running: ['اجرا', 'مدتی که هارت در اختیارش بود'],
    asleep: ['خواب', 'مدتی که خوابیده بود'],
    turns: ['نوبت‌ها', 'چند بار هارت به آن داده شد'],
    arrival: ['ورود', 'نخستین باری که آماده شد، از آغاز بوت'],
  },
  mean: 'میانگین',
  showLife: 'نمایش عمر آن روی نمودار',
  timesNote: 'به میلی‌ثانیه‌ی زمان ماشین. میانگین از پردازه‌هایی است که خارج شده‌اند.',
  latestOnly: (shown, all) =>
    `${formatCount(shown)} مورد آخر از ${formatCount(all)} مورد فهرست شده است.`,

  processFilter: ['پردازه', `pid یا نام، مانند ${ltr('4, ls')}`],
  callFilter: [
    'فراخوانی سیستمی',
    `نام‌ها، مانند ${ltr('open, read')}. با ${ltr('!write')} همه جز write.`,
  ],
  noCalls: 'در این اجرا چنین فراخوانی سیستمی‌ای نیست',
  filterHint: 'فیلتر فهرستی از نام‌ها یا pidهاست. برای کنار گذاشتن یکی، پیش از آن ! بگذارید.',
  earlier: 'فراخوانی‌های سیستمی پیشین',
  later: 'فراخوانی‌های سیستمی بعدی',
  page: (first, last, all) =>
    `${formatCount(first)} تا ${formatCount(last)} از ${formatCount(all)}`,
  callDetails: 'فراخوانی سیستمی انتخاب‌شده',
  took: (time) => `${time} طول کشید.`,
  unfinished: 'هنوز بازنگشته است.',

  lockColumns: { name: 'قفل', kind: 'نوع', acquired: 'گرفته‌شده', contended: 'با انتظار' },
  lockKinds: { spin: 'چرخشی', sleep: 'خواب' },
  contention: (count, percent) => `${count} (${percent}٪)`,
  goToContention: 'رفتن به آخرین باری که کسی منتظر آن ماند',
  party: (hart, process) =>
    hart === null
      ? ltr(process ?? '')
      : process === null
        ? `هارت ${hart}`
        : `${ltr(process)} روی هارت ${hart}`,
  heldBy: (party) => `در دست ${party}`,
  waiting: (parties) => `منتظر: ${parties}`,
  locksNote: 'شمارش‌ها از کل اجراست. دارنده و منتظران قفل از لحظه‌ای‌اند که نشان داده می‌شود.',
};
