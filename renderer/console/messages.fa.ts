import { ltr } from '../../electron/protocol/language.ts';
import type { english } from './messages.en.ts';

export const persian: typeof english = {
  title: 'کنسول',
  input: 'کنسول ماشین. برای بیرون رفتن Shift+Tab را بزنید.',
  tooMuchOutput: 'خروجی برای خواندن خودکار زیاد است؛ خط‌ها را خودتان مرور کنید',
  emptyTitle: `${ltr('xv6')} در حال اجرا نیست`,
  emptyHint: '«اجرا» هسته‌ی شما را می‌سازد و همین‌جا راه‌اندازی می‌کند.',
  buildingTitle: 'در حال ساخت هسته‌ی شما…',
  run: 'ساخت و راه‌اندازی',
  controlP: `فهرست پردازه‌ها: ${ltr('Ctrl+P')}`,
  copy: 'کپی',
  paste: 'چسباندن',
  selectAll: 'انتخاب همه',
  clear: 'پاک کردن',
  clearConsole: 'پاک کردن کنسول',
  clipboardRefused: (keys) => `کلیپ‌بورد خوانده نشد. با ${ltr(keys)} بچسبانید.`,
};
