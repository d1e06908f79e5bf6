import { ltr } from '../../electron/protocol/language.ts';
import { formatCount } from '../core/ui/format.ts';
import type { english } from './messages.en.ts';

export const persian: typeof english = {
  timeline: 'خط زمان',
  help: 'برای حرکت در زمان بکشید و برای بزرگ‌نمایی چرخ ماوس را بچرخانید. کلیدهای جهت حرکت می‌دهند، کروشه‌ها از رویدادی به رویداد دیگر می‌روند، مثبت و منفی بزرگ‌نمایی را تغییر می‌دهند و صفر آن را برمی‌گرداند.',
  empty: 'هر اجرا ضبط می‌شود. هسته را اجرا کنید و سپس اینجا را بکشید تا در زمان به عقب بروید.',
  position: (now, present) => `دستور ${formatCount(now)} از ${formatCount(present)}`,
  zoomIn: 'بزرگ‌نمایی خط زمان',
  zoomOut: 'کوچک‌نمایی خط زمان',
  fit: 'نمایش اجرا از نخستین برنامه',
  free: 'آزاد',
  shared: 'مشترک',
  instructions: 'دستورها',
  lanes: { processes: 'پردازه‌ها', cow: 'COW', frees: 'آزادسازی' },
  sample: (free, shared) => `${formatCount(free)} آزاد، ${formatCount(shared)} مشترک`,
  kinds: {
    fork: 'fork',
    exec: 'exec',
    exit: 'exit',
    cowFault: 'نقص صفحه‌ی COW',
    copy: 'کپی',
    free: 'آزادسازی',
  },
  counts: {
    fork: (count) => `${formatCount(count)} بار fork`,
    exec: (count) => `${formatCount(count)} بار exec`,
    exit: (count) => `${formatCount(count)} بار exit`,
    cowFault: (count) => `${formatCount(count)} نقص صفحه‌ی COW`,
    copy: (count) => `${formatCount(count)} کپی`,
    free: (count) => `${formatCount(count)} آزادسازی`,
  },

  events: 'رویدادها',
  kindsShown: 'نوع رویدادهای فهرست',
  noEvents: 'در این اجرا چنین رویدادی نیست',
  noEventsHint:
    'هر fork و exec و exit، و هر نقص صفحه‌ی COW، کپی و آزادسازی، همین که رخ دهد اینجا فهرست می‌شود.',
  boot: (events) => `راه‌اندازی: ${formatCount(events)} رویداد`,
  earlier: 'رویدادهای قبلی',
  later: 'رویدادهای بعدی',
  page: (first, last, all) =>
    `${formatCount(first)} تا ${formatCount(last)} از ${formatCount(all)}`,

  walk: 'پیمایش جدول صفحه در این نقص صفحه',
  walking: 'در حال بازپخش نقص صفحه…',
  storeTo: (address) => `نوشتن در ${ltr(address)}`,
  entryHint: (address, value) => `مقدار درایه در ${ltr(address)} برابر ${ltr(value)} است`,
  before: 'قبل',
  after: 'بعد',
  invalid: 'نامعتبر',
  copied: 'هسته قاب را کپی کرد و کپی را نوشتنی نگاشت کرد.',
  reused: 'کپی لازم نبود: هسته همان قاب را نوشتنی کرد.',
  goToHandled: 'رفتن به پایان رسیدگی به نقص صفحه',

  history: 'تاریخچه‌ی قاب',
  showHistory: 'تاریخچه‌ی این قاب',
  noFrameHint:
    'روی قابی در نقشه کلیک کنید تا ببینید چه کسی آن را گرفت، مشترک کرد، کپی کرد و آزاد کرد.',
  replaying: 'در حال بازپخش تاریخچه‌ی این قاب…',
  interrupted: 'بازپخش نیمه‌کاره ماند',
  again: 'تلاش دوباره',
  historyOf: (address) => `تاریخچه‌ی قاب ${ltr(address)}`,
  noHistory: 'برای این قاب اتفاقی نیفتاده است',
};
