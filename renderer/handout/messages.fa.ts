import { ltr } from '../../electron/protocol/language.ts';
import { persian as checks } from '../checks/messages.fa.ts';
import type { english } from './messages.en.ts';

export const persian: typeof english = {
  title: 'صورت تمرین',
  noTree: 'برای خواندن صورت تمرین، پروژه‌ای را باز کنید',
  unavailable: 'صورت تمرین را نمی‌توان نشان داد',
  retry: 'تلاش دوباره',
  otherLanguage: 'صورت تمرین این درس فقط به انگلیسی است.',

  steps: 'گام‌ها',
  allSteps: 'همه‌ی گام‌ها',
  progress: 'پیشرفت در گام‌ها',
  previous: 'گام قبل',
  next: 'گام بعد',
  nextUp: 'بعدی',

  checks: 'آزمون‌های این گام',
  runChecks: (count) => (count === 1 ? 'اجرای این آزمون' : 'اجرای این آزمون‌ها'),
  details: 'جزئیات',
  states: {
    ...checks.states,
    noPoints: 'هنوز بی‌نمره',
    partial: 'بخشی اجرا شده',
    outdated: 'قدیمی',
  },
  outdated: (verdict) => `نتیجه «${verdict}» بود، ولی فایل‌ها از آن زمان تغییر کرده‌اند.`,

  openCode: (path) => `باز کردن ${ltr(path)}`,
  noFile: (file) => `فایل ${ltr(file)} در پروژه‌ی شما نیست.`,
  noDefinition: (name, file) =>
    `${ltr(name)} در پروژه‌ی شما تعریف نشده است. صورت تمرین آن را در ${ltr(file)} انتظار دارد.`,
  picture: 'تصویر',
  enlarge: 'نمایش تصویر در اندازه‌ی بزرگ‌تر',
  badPicture: (name) => `${ltr(name)} تصویر SVG سالمی نیست، یا ${ltr('viewBox')} ندارد.`,
};
