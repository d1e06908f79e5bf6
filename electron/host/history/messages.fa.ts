import { isolated, ltr } from '../../protocol/language.ts';
import type { english } from './messages.en.ts';

const digits = (value: number): string => value.toLocaleString('fa');

export const persian: typeof english = {
  baseMessage: 'شروع از نسخه‌ی پایه',
  commitFailed: 'کامیت انجام نشد',
  restoreFailed: 'بازگردانی انجام نشد',

  noMessage: 'در پیام کامیت بنویسید چه کاری انجام داده‌اید.',
  messageTooLong: (limit) => `پیام نباید بیش از ${digits(limit)} نویسه باشد.`,
  noAuthor: 'نام و آدرس ایمیل خود را وارد کنید؛ git آن‌ها را با هر کامیت ثبت می‌کند.',
  badName: `نام را در یک خط و بدون ${ltr('<')} و ${ltr('>')} وارد کنید.`,
  badEmail: `آدرس ایمیل باید ${ltr('@')} داشته باشد و فاصله، ${ltr('<')} یا ${ltr('>')} نداشته باشد.`,
  authorTooLong: (limit) =>
    `نام و آدرس ایمیل هر کدام حداکثر ${digits(limit)} نویسه می‌توانند باشند.`,
  nothingToCommit: 'چیزی برای کامیت نیست: این فایل‌ها از آخرین کامیت تغییری نکرده‌اند.',

  noRepository: 'این پروژه هنوز مخزن git ندارد. مخزن با نخستین کامیت ساخته می‌شود.',
  locked: (lock) =>
    `برنامه‌ی git در این مخزن مشغول کار است. پس از پایان کارش دوباره تلاش کنید. اگر git در حال اجرا نیست، ${ltr(lock)} را پاک کنید.`,
  headMoved: 'در این فاصله git شاخه را جابه‌جا کرد و کامیت انجام نشد. دوباره تلاش کنید.',
  inProgress: (command) =>
    `یک ${ltr(`git ${command}`)} نیمه‌کاره مانده است. آن را با ${ltr(`git ${command} --continue`)} تمام یا با ${ltr(`git ${command} --abort`)} لغو کنید.`,
  conflicted: (file) =>
    `فایل ${ltr(file)} تعارض حل‌نشده دارد. تعارض را برطرف کنید و سپس برای آن ${ltr('git add')} را اجرا کنید.`,
  damaged: (file) =>
    `مخزن git خوانده نمی‌شود: ${ltr(file)} وجود ندارد یا خراب است. آزمایشگاه به آن دست نمی‌زند.`,
  unsupported: (part) =>
    `آزمایشگاه نمی‌تواند با این مخزن git کار کند (${ltr(part)}) و به آن دست نمی‌زند. از خود git استفاده کنید.`,
  indexVersion4: `آزمایشگاه نسخه‌ی 4 فایل index را نمی‌خواند. ${ltr('git update-index --index-version 2')} را اجرا کنید یا از خود git استفاده کنید.`,
  unreadableIndex: (file) =>
    `آزمایشگاه نمی‌تواند از ${ltr(file)} استفاده کند: این فایل از نوع split یا sparse است، خراب است یا نامی دارد که UTF-8 نیست. برای این مخزن از خود git استفاده کنید.`,
  nameNotUtf8: (name) =>
    `نام ${isolated(name)} در مخزن UTF-8 نیست. این کامیت را با خود git انجام دهید.`,
  missingObject: (id) => `شیء ${ltr(id)} در مخزن git نیست.`,
  unreadableObject: (id, cause) => `شیء ${ltr(id)} در مخزن git خوانده نمی‌شود: ${isolated(cause)}`,
  filtered: (file, attribute) =>
    `فایل ${ltr(file)} در git ویژگی ${ltr(attribute)} را دارد که آزمایشگاه نمی‌تواند اعمال کند. برای این فایل از خود git استفاده کنید.`,
  fileTooLarge: (file, megabytes) =>
    `حجم ${ltr(file)} از سقف ${digits(megabytes)} مگابایت بیشتر است.`,

  notSource: (file) => `${ltr(file)} از فایل‌های منبع این پروژه نیست.`,
  treeNotInCommit: 'هیچ فایلی از این پروژه در آن کامیت نیست.',
  inTheWay: (file) => `فایل ${ltr(file)} جای پوشه‌ای با همین نام را گرفته است.`,
  noBackup: 'آن پشتیبان دیگر در این پروژه نیست.',
  backupDamaged: (archive, file) => `${ltr(archive)} خراب است: ${ltr(file)} در آن نیست.`,
  restoreStopped: (cause) =>
    `بازگردانی نیمه‌کاره ماند. ${cause} فایل‌های جایگزین‌شده در بخش «پشتیبان‌ها» هستند.`,
};
