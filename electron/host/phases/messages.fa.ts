import { isolated, ltr } from '../../protocol/language.ts';
import { persianList as list } from '../hand-in/name-lists.ts';
import type { english } from './messages.en.ts';

export const persian: typeof english = {
  notInCourse: (name) => `${ltr(name)} از تمرین‌های این درس نیست.`,
  notSaved: (id) =>
    `در فهرست فازهای این پروژه ${ltr(id)} آمده است، ولی فایلی برای آن ذخیره نشده است.`,
  cannotStart: {
    previous: (title) =>
      `«${isolated(title)}» را نمی‌توان از فاز پیشین شروع کرد: یا هیچ فاز پیشینی را شروع نکرده‌اید، یا فاز بعدی روی آن ساخته شده است.`,
    base: (title) =>
      `«${isolated(title)}» را نمی‌توان از نو شروع کرد، چون فاز بعدی روی آن ساخته شده است.`,
    same: (title) =>
      `این فایل‌ها را نمی‌توان فایل‌های «${isolated(title)}» به حساب آورد. این کار فقط برای پروژه‌ای ممکن است که تنها در یک فاز، بعد از این فاز، بوده است.`,
  },
  starterDiffers: (paths) =>
    `هسته‌ی آغازین این فاز نسخه‌ی دیگری از ${list(paths)} دارد. نسخه‌ی شما نگه داشته شد. برای دیدن نسخه‌ی هسته‌ی آغازین، این تمرین را در پوشه‌ای تازه شروع کنید.`,
  carried: (paths) =>
    `تغییرات شما در فاز پیشین به این فاز هم آمد: ${list(paths)}. نسخه‌های قبلی در «پشتیبان‌ها» هستند.`,
  notCarried: (paths) =>
    `تغییرات شما در فاز پیشین به این فاز نیامد، چون هر دو فاز خط‌های یکسانی از ${list(paths)} را تغییر داده‌اند. اگر آن تغییر را اینجا هم لازم دارید، خودتان آن را اعمال کنید.`,
};
