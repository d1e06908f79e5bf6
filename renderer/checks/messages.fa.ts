import { formatCount, formatFixed, formatList } from '../core/ui/format.ts';
import type { english } from './messages.en.ts';

export const persian: typeof english = {
  title: 'آزمون‌ها',
  check: 'آزمون',
  checkHint: 'ذخیره، ساخت و اجرای همه‌ی آزمون‌ها',
  runAll: 'اجرای همه‌ی آزمون‌ها',
  cancel: 'لغو',
  noTree: 'برای اجرای آزمون‌ها، پروژه‌ای باز کنید',
  turnedOff: 'در این امتحان، آزمون‌ها غیرفعال‌اند',
  notRun: 'هسته‌ی شما درست کار می‌کند؟',
  notRunHint: 'هر آزمون هسته‌ی شما را راه‌اندازی می‌کند و ماشین را زیر نظر می‌گیرد.',
  building: 'در حال ساخت…',
  checking: (title) => `در حال آزمون: ${title}`,
  progress: 'پیشرفت آزمون‌ها',
  score: 'نمره',
  outOf: (max) => `از ${formatCount(max)}`,
  points: (earned, max) => `${formatCount(earned)} از ${formatCount(max)}`,
  worth: (points) => `${formatCount(points)} نمره`,
  tally: (passed, failed, skipped, undecided) =>
    formatList([
      `${formatCount(passed)} موفق`,
      failed > 0 && `${formatCount(failed)} ناموفق`,
      skipped > 0 && `${formatCount(skipped)} اجرانشده`,
      undecided > 0 && `${formatCount(undecided)} نامعلوم`,
    ]),
  took: (seconds) => `${formatFixed(seconds, 1)} ثانیه طول کشید.`,
  partial: (ran, all) =>
    `این نمره برای ${formatCount(ran)} آزمون از ${formatCount(all)} آزمون است.`,
  outdated: 'فایل‌ها تغییر کرده‌اند. آزمون‌ها را دوباره اجرا کنید.',
  states: {
    pass: 'موفق',
    fail: 'ناموفق',
    skip: 'اجرا نشد',
    inconclusive: 'نامعلوم',
    running: 'در حال اجرا',
    waiting: 'هنوز اجرا نشده',
  },
  causes: 'آنچه باید درست شود',
  costs: (checks, points) =>
    `${formatCount(checks)} آزمون و ${formatCount(points)} نمره از دست می‌رود`,
  earlierPhase: 'از یکی از فازهای قبلی.',
  hasAdvice: 'توصیه دارد',
  details: 'درباره‌ی آزمون انتخاب‌شده',
  runOne: 'اجرای این آزمون',
  repeatSeed: (seed) => `تکرار با بذر ${seed}`,
  debug: 'باز کردن در اشکال‌زدا',
  debugHint: 'بازپخش این آزمون را به‌جای ماشین شما می‌گذارد و در لحظه‌ی شکست متوقف می‌کند',
  opening: 'در حال بازپخش…',
  showProblems: 'نمایش مشکلات',
  console: 'خروجی کنسول',
};
