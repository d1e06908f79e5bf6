import { isolated } from '../../../electron/protocol/language.ts';
import type { english } from './messages.en.ts';

export const persian: typeof english = {
  location: 'مسیر',
  up: 'پوشه‌ی بالاتر',
  home: 'پوشه‌ی خانه',
  entries: 'محتوای پوشه',
  nothingHere: {
    folder: 'این‌جا پوشه‌ای نیست',
    zip: 'این‌جا فایل zip یا پوشه‌ای نیست',
    recording: 'این‌جا ضبط یا پوشه‌ای نیست',
    newRecording: 'این‌جا ضبط یا پوشه‌ای نیست',
    course: 'این‌جا فایل درس یا پوشه‌ای نیست',
    report: 'این‌جا سند یا پوشه‌ای نیست',
  },
  choose: {
    folder: 'انتخاب این پوشه',
    zip: 'انتخاب این فایل',
    recording: 'باز کردن',
    newRecording: 'ذخیره',
    course: 'انتخاب این درس',
    report: 'انتخاب این گزارش',
  },
  recordingName: (number) => `ضبط-${number}`,
  replace: {
    title: (name) => `${isolated(name)} جایگزین شود؟`,
    message: 'ضبطی که اکنون با این نام هست از دست می‌رود.',
    action: 'جایگزین شود',
  },
};
