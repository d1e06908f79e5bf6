import { persianNumber } from '../../../protocol/digits.ts';
import { isolated, ltr } from '../../../protocol/language.ts';
import { persianList as list } from '../../hand-in/name-lists.ts';
import type { english } from './messages.en.ts';

export const persian: typeof english = {
  counted: (name, others, reason) => `فایل ${ltr(name)} حساب می‌شود، نه ${list(others)}: ${reason}`,
  reasons: {
    chosen: 'دستیار آموزشی آن را انتخاب کرده است.',
    onlyOneForThis: 'فقط همین یکی برای این تمرین است.',
    onlyCode: 'فقط همین یکی کد دارد.',
    noCode: 'هیچ‌کدام کد ندارد و این اولی است.',
    sameCode: 'کدشان یکی است.',
    sameScore: 'با هم فرق دارند، ولی نتیجه‌ی همه‌ی آزمون‌ها یکی است.',
    ownUpload: 'خود دانشجو آن را آپلود کرده و آپلودکننده‌ی دیگر را هم‌گروه خود معرفی نکرده است.',
    uploadedLater: 'دیرتر آپلود شده است.',
    late: 'با تأخیر و پس از دیگری تحویل داده شده است.',
    version: 'نامش نشان می‌دهد که نسخه‌ی تازه‌تر است.',
    backup: 'نام دیگری نشان می‌دهد که نسخه‌ی قدیمی است.',
    newerFiles: 'فایل‌های درونش دیرتر تغییر کرده‌اند.',
    newer: 'فایلش تازه‌تر است.',
  },
  undecided: (names) =>
    `این‌ها با هم فرق دارند و معلوم نیست کدام باید حساب شود: ${list(names)}. یکی را انتخاب کنید.`,
  outdated:
    'نمره‌ی دستی برای تحویلی دیگری وارد شده است، نه آنکه اکنون حساب می‌شود. آن را دوباره وارد کنید یا بردارید.',
  markedLate: 'با تأخیر تحویل داده شده است. جریمه‌ای وارد نشده است.',
  unmarked: {
    report: 'گزارش هنوز نمره ندارد.',
    defence: 'دفاع هنوز نمره ندارد.',
  },

  parts: {
    report: 'گزارش',
    defence: 'دفاع',
    daysLate: 'روزهای تأخیر',
    latePercent: 'درصد جریمه‌ی تأخیر',
    score: 'نمره‌ی همه‌ی آزمون‌ها',
  },
  outOfRange: (what, max) => `${isolated(what)}: عددی از ۰ تا ${persianNumber(max)} وارد کنید.`,
  wholeDays: 'تعداد روزها باید عدد صحیح باشد.',
  notInCourse: (field) =>
    `درس برای این بخش نمره‌ای ندارد. در فایل درس ${ltr(`marks.${field}`)} را تعیین کنید.`,
  noLatePolicy:
    'فایل درس قاعده‌ای برای تأخیر ندارد؛ پس روزها به جریمه تبدیل نمی‌شوند. درصد جریمه را وارد کنید.',
  needsComment: (what) => `${isolated(what)}: دلیلش را بنویسید. دانشجو آن را می‌خواند.`,
  notChecked: (id) => `تحویلی‌ای که حساب می‌شود برای آزمون ${ltr(id)} نتیجه‌ای ندارد.`,
  unknownStudent: (id) => `${ltr(id)} نه در فهرست کلاس است و نه تحویلی‌ای به این شماره هست.`,
  notOnRoster: (id) => `${ltr(id)} در فهرست کلاس نیست.`,
  notANumber: (id) => `«${isolated(id)}» شماره‌ی دانشجویی نیست. بدون فهرست کلاس فقط رقم بنویسید.`,
  unknownSubmission: (name) =>
    `تحویلی‌ای به نام ${ltr(name)} نیست. نامش را همان‌طور بنویسید که در گزارش‌ها آمده است.`,
  notTheirs: (name, id) => `${ltr(name)} تحویلی ${ltr(id)} نیست. اول دانشجویانش را تعیین کنید.`,
  assigned: 'دانشجویانش را دستیار آموزشی تعیین کرده است.',
  assignedBefore: (students) =>
    `پیش‌تر فایل دیگری با همین نام برای ${list(students)} ثبت شده بود. اگر این هم از آن‌هاست، دوباره ثبتش کنید.`,
};
