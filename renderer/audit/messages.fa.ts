import { ltr } from '../../electron/protocol/language.ts';
import { formatCount } from '../core/ui/format.ts';
import type { english } from './messages.en.ts';

export const persian: typeof english = {
  title: 'یافته‌ها',
  count: (findings) => `${formatCount(findings)} یافته`,
  outdatedCount: (findings) => `${formatCount(findings)} یافته‌ی قدیمی`,
  outdated: 'فایل‌ها پس از این اجرا تغییر کرده‌اند.',
  details: 'درباره‌ی یافته‌ی انتخاب‌شده',
  idle: 'ناظر هر اجرا را زیر نظر دارد',
  idleHint:
    'ازکارافتادن و گیرکردن هسته را توضیح می‌دهد، جدول‌های صفحه، فهرست قاب‌های آزاد و شمارنده‌های شما را می‌خواند و هر اشتباه را در همان خطی که رخ داده نشان می‌دهد.',
  clean: 'ناظر در این اجرا مشکلی پیدا نکرد.',
  cleanSoFar: 'ناظر در آنچه می‌توانست ببیند مشکلی پیدا نکرد.',
  notSanitized: 'دنبال رقابت‌ها، ترتیب قفل‌ها و خطاهای حافظه نمی‌گردد.',
  sanitize: 'جست‌وجوی رقابت‌ها، ترتیب قفل‌ها و خطاهای حافظه',
  sanitizeHint: 'هر دسترسی هسته به حافظه را بررسی می‌کند؛ ماشین چند برابر کندتر می‌شود',
  fromNextRun: 'از اجرا یا راه‌اندازی بعدی اثر می‌کند.',
  goToOther: 'رفتن به آن لحظه',
  discovery: 'تشخیص‌های ناظر',
  flag: 'پرچم COW',
  counters: 'شمارنده‌های ارجاع',
  discovered: { pending: 'هنوز معلوم نیست', found: 'پیدا شد', absent: 'پیدا نشد' },
  limit: 'بررسی نمی‌شود',
  future: '(هنوز رخ نداده)',
  goBack: 'بازگشت به آن لحظه',
  goBackHint: 'کل ماشین را به لحظه‌ی این رخداد برمی‌گرداند',
  showFrame: 'نمایش این قاب در نقشه',
  at: (address) => `در آدرس ${ltr(address)}`,
  why: 'چرا نادرست است؟',
  backtrace: 'پشته‌ی فراخوانی',
  hint: (level) => `راهنمایی ${formatCount(level)}:`,
  firstHint: 'نمایش راهنمایی',
  nextHint: (level, all) => `راهنمایی بعدی (${formatCount(level)} از ${formatCount(all)})`,
};
