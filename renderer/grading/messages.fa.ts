import { formatCount, formatFixed } from '../core/ui/format.ts';
import type { english } from './messages.en.ts';

export const persian: typeof english = {
  title: 'نمره‌دهی به تحویلی‌ها',
  fields: { folder: 'تحویلی‌ها', base: 'نسخه‌ی پایه', course: 'فایل درس', out: 'گزارش‌ها' },
  hints: {
    folder: 'پوشه‌ای که برای هر تحویلی یک فایل زیپ یا پوشه دارد',
    base: 'نسخه‌ی پایه‌ی درس',
    course: 'درس پیش‌فرض آزمایشگاه',
    out: 'پوشه‌ای درون پوشه‌ی تحویلی‌ها',
  },
  choose: {
    folder: 'انتخاب پوشه‌ی تحویلی‌ها',
    baseFolder: 'انتخاب پوشه‌ی نسخه‌ی پایه',
    baseZip: 'انتخاب فایل زیپ نسخه‌ی پایه',
    course: 'انتخاب فایل درس',
    out: 'انتخاب پوشه‌ی گزارش‌ها',
  },
  empty: 'پوشه‌ی تحویلی‌ها را انتخاب کنید',
  emptyHint:
    'هر تحویلی روی نسخه‌ی پایه گذاشته، ساخته و آزموده می‌شود. هیچ‌یک از فرمان‌هایش روی این رایانه اجرا نمی‌شود.',
  start: { idle: 'شروع نمره‌دهی', stopped: 'ادامه', finished: 'نمره‌دهی موارد جدید و تغییرکرده' },
  stop: 'توقف',
  retry: 'تکرار تحویلی‌های ناموفق',
  continuesHint: 'اگر این پنجره را ببندید، نمره‌دهی تا وقتی آزمایشگاه باز است ادامه دارد.',
  progress: 'پیشرفت نمره‌دهی',
  phases: {
    running: (done, all) => `در حال نمره‌دهی: ${formatCount(done)} از ${formatCount(all)}`,
    stopped: (done, all) => `متوقف شد: ${formatCount(done)} از ${formatCount(all)}`,
    finished: (_done, all) => `تمام شد: ${formatCount(all)} تحویلی`,
  },
  mean: (mean) => `میانگین نمره‌ها ${formatFixed(mean, 1)}`,
  unscored: (count) => `${formatCount(count)} تحویلی بی‌نمره`,
  skipped: (count) => `${formatCount(count)} مورد از این پوشه کنار گذاشته شد`,
  reportsAreIn: 'محل گزارش‌ها:',
  showReports: 'نمایش گزارش‌ها در پوشه‌شان',
  copyReportPath: 'کپی مسیر گزارش HTML',

  submissions: 'فهرست تحویلی‌ها',
  statuses: {
    waiting: 'در انتظار',
    running: 'در حال خواندن',
    ambiguous: 'مبهم',
    unreadable: 'خوانده نشد',
    failed: 'نمره‌دهی ناموفق',
  },
  duplicate: 'تکراری',
  details: 'جزئیات تحویلی انتخاب‌شده',
  where: 'محل:',
  why: 'چرا نادرست است:',
  buildErrors: 'خطاهای ساخت',
  changes: 'فایل‌های تغییرکرده',
};
