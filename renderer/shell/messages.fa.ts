import { PERSIAN_COMMANDS } from '../../electron/protocol/commands.fa.ts';
import { ltr } from '../../electron/protocol/language.ts';
import type { english } from './messages.en.ts';

export const persian: typeof english = {
  product: 'xv6 Lab',
  windowTitle: (workspace) => `${workspace} – xv6 Lab`,
  command: (name) => PERSIAN_COMMANDS[name],
  menu: 'منو',
  goToFile: 'رفتن به فایل',
  theme: 'پوسته',
  themes: { system: 'مانند سیستم', light: 'روشن', dark: 'تیره' },
  docks: { side: 'فضای کار', bottom: 'خروجی', memory: 'حافظه', inspector: 'جزئیات حافظه' },
  resize: (part) => `تغییر اندازه: ${part}`,

  connecting: 'در حال اتصال به آزمایشگاه…',
  refused: { title: 'آزمایشگاه باز نشد', action: 'تلاش دوباره' },
  closed: {
    title: 'آزمایشگاه متوقف شده است',
    message:
      'اتصال این پنجره قطع شد. اگر آزمایشگاه را دوباره اجرا کردید، نشانی تازه‌ای را که چاپ می‌کند باز کنید.',
    action: 'اتصال دوباره',
  },
  superseded: {
    title: 'آزمایشگاه در پنجره‌ی دیگری باز است',
    message:
      'آزمایشگاه در هر زمان فقط با یک پنجره کار می‌کند. فایل‌ها و ماشین شما همان‌جا در دسترس‌اند.',
    action: 'ادامه در همین پنجره',
  },
  unsavedText: (path) => `آخرین تغییرات شما در ${ltr(path)} ذخیره نشده است.`,
  copyText: 'کپی متن',
  copied: 'کپی شد',
  panelFailed: 'این بخش نمایش داده نشد',
  showAgain: 'تلاش دوباره',

  shortcutsTitle: 'میان‌برهای صفحه‌کلید',
  groups: {
    machine: 'ماشین',
    debug: 'اشکال‌زدا',
    past: 'بازگشت در زمان',
    goTo: 'رفتن به',
    files: 'فایل‌ها',
    editor: 'در ویرایشگر',
    console: 'در کنسول',
    map: 'در نقشه‌ی حافظه',
  },
  shortcuts: {
    rename: 'تغییر نام، در فهرست فایل‌ها',
    delete: 'حذف، در فهرست فایل‌ها',
    find: 'یافتن',
    goToLine: 'رفتن به خط',
    nextProblem: 'خطای بعدی',
    definition: 'رفتن به تعریف',
    references: 'یافتن ارجاع‌ها',
    slide: 'حرکت روی خط زمان',
    event: 'رویداد قبلی و بعدی',
    processList: 'فهرست پردازه‌ها',
    endOfInput: 'پایان ورودی',
    eraseLine: 'پاک کردن خط',
    copyPaste: 'کپی، چسباندن',
    leave: 'بیرون رفتن از کنسول',
    move: 'حرکت',
    jump: 'پرش به رنگ دیگر',
    zoom: 'بزرگ‌تر، کوچک‌تر، همه',
    closeUp: 'بزرگ‌نمایی روی قاب',
    clear: 'برداشتن انتخاب',
  },
};
