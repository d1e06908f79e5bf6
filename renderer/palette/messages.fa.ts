import type { english } from './messages.en.ts';

export const persian: typeof english = {
  title: 'فهرست فرمان‌ها',
  hint: 'بخشی از نام فرمان',
  list: 'فرمان‌های پیداشده',
  empty: 'فرمانی با چنین نامی نیست',
};
