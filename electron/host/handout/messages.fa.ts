import { persianNumber } from '../../protocol/digits.ts';
import { ltr } from '../../protocol/language.ts';
import type { english } from './messages.en.ts';

export const persian: typeof english = {
  missing: (folder) =>
    `در ${ltr(folder)} صورت تمرینی نیست. این پوشه باید پوشه‌ای به نام en یا fa داشته باشد، با یک فایل ${ltr('.md')} برای هر گام.`,
  tooManySteps: (folder, max) => `${ltr(folder)} بیش از ${persianNumber(max)} گام دارد.`,
  tooLarge: (file, kibibytes) =>
    `${ltr(file)} از حد مجاز صورت تمرین، یعنی ${persianNumber(kibibytes)} کیلوبایت، بزرگ‌تر است.`,
  outside: (file) => `${ltr(file)} بیرون از پوشه‌ی صورت تمرین است و خوانده نمی‌شود.`,
  notAFile: (file) => `${ltr(file)} فایل نیست.`,
  notText: (file) => `${ltr(file)} فایل متنی نیست.`,
  notAPicture: (file) => `${ltr(file)} تصویری از نوع SVG یا PNG یا JPEG نیست.`,
  badPicture: (step, cause) => `یکی از تصویرهای ${ltr(step)} نشان داده نمی‌شود. ${cause}`,
  hidden: (file) => `تا وقتی پاسخ‌ها پنهان‌اند، ${ltr(file)} نشان داده نمی‌شود.`,
  unclosedHeader: (file) => `سرآیند ${ltr(file)} با ${ltr('---')} باز شده ولی بسته نشده است.`,
  badHeaderLine: (file, line) =>
    `${ltr(`${file}:${line}`)}: هر خط سرآیند باید با ${ltr('part:')} یا ${ltr('checks:')} شروع شود.`,
  noTitle: (file) => `${ltr(file)} باید با عنوانش شروع شود، مثل «# شمارش ارجاع‌ها».`,
};
