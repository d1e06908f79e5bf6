import { PERSIAN_COMMANDS } from '../../electron/protocol/commands.fa.ts';
import { isolated } from '../../electron/protocol/language.ts';
import type { english } from './messages.en.ts';

export const persian: typeof english = {
  product: 'xv6 Lab',
  windowTitle: (workspace) => `${workspace} – xv6 Lab`,
  command: (name) => PERSIAN_COMMANDS[name],
  menu: 'منو',
  theme: 'تم',
  themes: { system: 'مانند سیستم', light: 'روشن', dark: 'تیره' },
  docks: { side: 'پروژه', bottom: 'خروجی', memory: 'حافظه', inspector: 'جزئیات حافظه' },
  resize: (part) => `تغییر اندازه: ${part}`,

  connecting: 'در حال اتصال به آزمایشگاه…',
  refused: { title: 'آزمایشگاه باز نشد', action: 'تلاش دوباره' },
  closed: {
    title: 'آزمایشگاه متوقف شده است',
    message:
      'اتصال این پنجره قطع شد. اگر آزمایشگاه را دوباره اجرا کردید، آدرس تازه‌ای را که چاپ می‌کند باز کنید.',
    action: 'اتصال دوباره',
  },
  superseded: {
    title: 'آزمایشگاه در پنجره‌ی دیگری باز است',
    message:
      'آزمایشگاه در هر زمان فقط با یک پنجره کار می‌کند. فایل‌ها و ماشین شما همان‌جا در دسترس‌اند.',
    action: 'ادامه در همین پنجره',
  },
  panelFailed: 'این بخش نمایش داده نشد',
  showAgain: 'تلاش دوباره',

  noAnswer: 'آزمایشگاه پاسخ نمی‌دهد. آدرسی را که چاپ کرده است باز کنید.',

  picker: {
    location: 'مسیر',
    up: 'پوشه‌ی بالاتر',
    home: 'پوشه‌ی خانه',
    entries: 'محتوای پوشه',
    nothingHere: {
      folder: 'اینجا پوشه‌ای نیست',
      zip: 'اینجا فایل زیپ یا پوشه‌ای نیست',
      recording: 'اینجا ضبط یا پوشه‌ای نیست',
      newRecording: 'اینجا ضبط یا پوشه‌ای نیست',
      newTrace: 'اینجا فایل JSON یا پوشه‌ای نیست',
      course: 'اینجا فایل درس یا پوشه‌ای نیست',
      report: 'اینجا سند یا پوشه‌ای نیست',
      roster: 'اینجا فایل CSV یا پوشه‌ای نیست',
    },
    choose: {
      folder: 'انتخاب این پوشه',
      zip: 'انتخاب این فایل زیپ',
      recording: 'باز کردن',
      newRecording: 'ذخیره',
      newTrace: 'ذخیره',
      course: 'انتخاب این درس',
      report: 'انتخاب این گزارش',
      roster: 'انتخاب این فهرست کلاس',
    },
    recordingName: (number) => `ضبط-${number}`,
    replace: {
      title: (name) => `${isolated(name)} جایگزین شود؟`,
      message: 'فایلی که اکنون با این نام هست از دست می‌رود.',
      action: 'جایگزین شود',
    },
  },
};
