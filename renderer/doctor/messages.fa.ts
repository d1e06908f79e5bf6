import type { english } from './messages.en.ts';

export const persian: typeof english = {
  title: 'این رایانه',
  checking: 'در حال بررسی ابزارهای نصب‌شده…',
  again: 'بررسی دوباره',
  done: 'بستن',
  statuses: { ok: 'آماده', absent: 'اختیاری؛ پیدا نشد', problem: 'نیازمند رسیدگی' },
};
