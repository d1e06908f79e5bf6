import { PERSIAN_COMMANDS } from '../protocol/commands.fa.ts';
import { ltr } from '../protocol/language.ts';
import type { english } from './messages.en.ts';

export const persian: typeof english = {
  command: (name) => PERSIAN_COMMANDS[name],
  menus: {
    file: 'فایل',
    edit: 'ویرایش',
    view: 'نما',
    machine: 'ماشین',
    debug: 'اشکال‌زدایی',
    window: 'پنجره',
    help: 'راهنما',
  },
  roles: {
    about: 'درباره‌ی xv6 Lab',
    hide: 'پنهان کردن xv6 Lab',
    hideOthers: 'پنهان کردن بقیه',
    unhide: 'نمایش همه',
    quit: 'خروج',
    undo: 'واگرد',
    redo: 'انجام دوباره',
    cut: 'برش',
    copy: 'کپی',
    paste: 'چسباندن',
    selectAll: 'انتخاب همه',
    zoomIn: 'بزرگ‌نمایی',
    zoomOut: 'کوچک‌نمایی',
    resetZoom: 'اندازه‌ی اصلی',
    togglefullscreen: 'تمام‌صفحه',
    minimize: 'کمینه کردن',
    zoom: 'بیشینه کردن',
  },
  files: {
    zip: 'فایل زیپ',
    recording: 'ضبط آزمایشگاه',
    trace: 'ردّ اجرا برای Perfetto',
    course: 'فایل درس',
    report: 'گزارش',
    roster: 'فهرست کلاس',
  },
  unsaved: {
    message: 'بعضی تغییرات هنوز ذخیره نشده‌اند.',
    buttons: ['بازگشت', 'بستن بدون ذخیره'],
  },
  crashed: {
    message: (reason) => `پنجره از کار افتاد (${ltr(reason)}).`,
    buttons: ['بارگذاری دوباره', 'بستن'],
  },
  cannotStart: 'آزمایشگاه اجرا نشد',
  cannotOpen: 'پروژه باز نشد',
};
