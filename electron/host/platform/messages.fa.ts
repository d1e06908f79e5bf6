import { isolated, ltr } from '../../protocol/language.ts';
import type { english } from './messages.en.ts';

export const persian: typeof english = {
  causes: {
    ENOENT: 'چنین فایل یا پوشه‌ای وجود ندارد',
    EEXIST: 'از قبل وجود دارد',
    ENOTEMPTY: 'پوشه خالی نیست',
    EISDIR: 'این مسیر یک پوشه است',
    ENOTDIR: 'بخشی از مسیر فایل است، نه پوشه',
    ENAMETOOLONG: 'نام بیش از حد طولانی است',
    ELOOP: 'پیوندهای این مسیر حلقه ساخته‌اند',
    EACCES: 'اجازه‌ی دسترسی ندارید',
    EPERM: 'اجازه‌ی دسترسی ندارید',
    EROFS: 'دیسک فقط‌خواندنی است',
    ENOSPC: 'دیسک پر است',
    EDQUOT: 'سهمیه‌ی دیسک شما تمام شده است',
    EFBIG: 'دیسک فایلی به این بزرگی را نمی‌پذیرد',
    EIO: 'دیسک خطا می‌دهد',
    EBUSY: 'برنامه‌ی دیگری از آن استفاده می‌کند',
  },
  cannotWrite: 'نوشتن ممکن نیست',
  systemError: (subject, cause) => `${isolated(subject)}: ${cause}.`,

  newerFormat: (file) =>
    `فایل ${ltr(file)} را نسخه‌ی تازه‌تری از xv6 Lab نوشته است. این نسخه را به‌روز کنید.`,
  damaged: (file, cause) => `فایل ${ltr(file)} خراب است یا اشتباهی دارد: ${cause}`,
  notJson: 'قالب آن JSON نیست.',
  jsonUnexpected: (line, column, found) =>
    `قالب آن JSON نیست. در خط ${line}، ستون ${column}، ${ltr(found)} نابه‌جاست.`,
  jsonEnds: (line, column) =>
    `قالب آن JSON نیست. متن در خط ${line}، ستون ${column} ناتمام مانده است.`,
  fieldError: (field, error) => `✖ در فیلد ${ltr(field)}: ${isolated(error)}`,
  schemaError: (error) => `✖ ${isolated(error)}`,

  noFolder: 'هیچ پوشه‌ای باز نیست.',
  noDesktop: 'در مرورگر، پنجره‌های خود سیستم در دسترس نیست.',

  defaultSettings: (cause) => `${isolated(cause)}\nآزمایشگاه با تنظیمات پیش‌فرض آغاز می‌شود.`,
  settingsNotSaved: (cause) => `تنظیمات ذخیره نشد: ${isolated(cause)}`,
};
