/** The reasons for verdicts on a scheduler, in Persian. */
import { persianNumber as number } from '../../protocol/digits.ts';
import { ltr } from '../../protocol/language.ts';
import { list } from '../explain/sentence-parts.fa.ts';
import type { scheduleReasons as english } from './schedule-reasons.en.ts';

const POLICIES = { rr: 'نوبت گردشی', fcfs: 'FCFS' };
const TIMES = { burst: 'اجرا', waiting: 'انتظار', turnaround: 'بازگشت' };
const TRUTHS = {
  created: (ticks: number) => `در تیک ${number(ticks)} ساخته شد`,
  exited: (ticks: number) => `در تیک ${number(ticks)} خارج شد`,
  running: (ticks: number) => `${number(ticks)} تیک در حال اجرا بود`,
  ready: (ticks: number) => `${number(ticks)} تیک آماده بود`,
  sleeping: (ticks: number) => `${number(ticks)} تیک در خواب بود`,
};

const process = (pid: number): string => `پردازه‌ی ${pid}`;

export const scheduleReasons: typeof english = {
  'needs-harts': () => 'در Makefile فقط یک هارت خواسته شده، پس کاری برای تقسیم کردن نیست.',
  'needs-one-hart': () =>
    'زمان‌بند روی یک هارت سنجیده می‌شود، و این هسته روی یک هارت راه‌اندازی نمی‌شود.',
  'switch-idle': ({ call }) =>
    `فراخوانی ${ltr(call)} هیچ‌یک از متغیرهای هسته را عوض نکرد، پس زمان‌بند از سیاست تازه خبر ندارد.`,
  'younger-chosen': ({ pid, passed }) =>
    `در FCFS زمان‌بند ${process(pid)} را برگزید، با آنکه ${process(passed)} آماده بود و زودتر آمده بود.`,
  'tie-chosen': ({ pid, passed }) =>
    `زمان‌بند ${process(pid)} را پیش از ${process(passed)} برگزید، که در همان تیک ولی زودتر ساخته شده بود. تیک به‌تنهایی ترتیب این دو را نشان نمی‌دهد.`,
  'shell-chosen': ({ pid, passed }) =>
    `در FCFS زمان‌بند ${ltr(`${pid === 1 ? 'init' : 'sh'} (pid ${pid})`)} را برگزید، با آنکه ${process(passed)} آماده بود.`,
  preempted: ({ pid, next }) =>
    `در FCFS یک تیک هارت را از ${process(pid)}، که هنوز کار داشت، گرفت و ${process(next)} اجرا شد.`,
  hogs: ({ pid, passed, ticks }) =>
    `در نوبت گردشی ${process(pid)} هارت را ${number(ticks)} تیک پیاپی نگه داشت، در حالی که ${process(passed)} آماده بود.`,
  starves: ({ pid, passed, turns }) =>
    `در نوبت گردشی ${process(pid)} ${number(turns)} بار نوبت گرفت، در حالی که ${process(passed)} آماده بود و هیچ نوبتی نگرفت.`,
  'hart-idle': ({ hart, passed, ticks }) =>
    `هارت ${hart} به مدت ${number(ticks)} تیک چیزی اجرا نکرد، در حالی که ${process(passed)} آماده بود.`,
  'ran-unready': ({ pid, isRunning }) =>
    `زمان‌بند ${process(pid)} را اجرا کرد، که ${isRunning ? 'روی هارت دیگری در حال اجرا بود' : 'RUNNABLE نبود'}. حالتی که پیش از گرفتن قفل خوانده شده ممکن است عوض شده باشد.`,
  'asked-by': ({ location }) =>
    `تابع ${ltr(`${location.function} (${location.file}:${location.line})`)} از تابع دیگری پرسید که چه کند.`,
  'wrong-time': ({ pid, field, value, expected }) =>
    `فراخوانی waittimes برای ${process(pid)} در ${ltr(field)} مقدار ${ltr(`${value}`)} را نوشت، اما آن پردازه ${TRUTHS[field](expected)}.`,
  'no-times-reported': () =>
    'فراخوانی waittimes هرگز شناسه‌ی فرزندی را برنگرداند، پس معلوم نیست زمان‌هایش مال کدام پردازه است.',
  'own-setting': ({ policy, calls }) =>
    `آزمایشگاه ${calls ? `سیاستِ پس از ${ltr(calls)}` : 'سیاستِ هنگام راه‌اندازی'} را ${POLICIES[policy]} فرض کرد.`,
  'no-setting': ({ policy, names }) =>
    `هسته schedpolicy ندارد. آزمایشگاه فراخوانی‌های دیگر آن (${list(names.map(ltr))}) را آزمود و ${POLICIES[policy]} را ندید.`,
  'own-times-right': ({ names }) =>
    `زمان‌های درستِ اجرا، انتظار و بازگشت در نتیجه‌های ${list(names.map(ltr))} دیده شد.`,
  'own-times-unknown': ({ missing }) =>
    `هسته waittimes و ساختار proctimes را آن‌گونه که در صورت تمرین آمده ندارد. آزمایشگاه فراخوانی‌های دیگر آن را آزمود و زمان درستِ ${list(missing.map((each) => TIMES[each]))} را، به تیک، در نتیجه‌هایشان نیافت.`,
};
