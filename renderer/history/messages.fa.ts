import { isolated, ltr } from '../../electron/protocol/language.ts';
import { formatBytes, formatCount } from '../core/ui/format.ts';
import type { english } from './messages.en.ts';

export const persian: typeof english = {
  title: 'تغییرات',
  show: 'نمایش',
  views: {
    commits: 'کامیت‌ها',
    base: (count) => `نسبت به نسخه‌ی پایه (${formatCount(count)})`,
    kept: 'پشتیبان‌ها',
  },
  kinds: { added: 'جدید', changed: 'تغییرکرده', deleted: 'حذف‌شده' },
  tryAgain: 'تازه‌سازی',

  sinceBase: 'تغییرات نسبت به نسخه‌ی پایه',
  sameAsBase: 'هیچ فایلی با نسخه‌ی پایه فرق ندارد.',
  changeBase: 'تغییر نسخه‌ی پایه…',
  bases: {
    starter: 'نسخه‌ی پایه همان هسته‌ی آغازین آزمایشگاه است.',
    course: 'نسخه‌ی پایه پروژه‌ای است که درس در اختیارتان گذاشته است.',
    opened: 'نسخه‌ی پایه همین پروژه است، در نخستین باری که آزمایشگاه آن را باز کرد.',
    chosen: 'نسخه‌ی پایه پروژه‌ای است که خودتان انتخاب کرده‌اید.',
    unrecorded: 'نسخه‌ی پایه‌ای ثبت نشده است؛ مقایسه با هسته‌ی آغازین آزمایشگاه انجام می‌شود.',
  },

  nextCommit: 'کامیت بعدی',
  uncommitted: 'تغییرات کامیت‌نشده',
  clean: 'همه‌چیز کامیت شده است.',
  noRepository: 'هنوز تغییری نداده‌اید. تاریخچه‌ی این پروژه با نخستین کامیت شما آغاز می‌شود.',
  onlyLabFiles: `کد شما کامیت شده است. فایل‌های خود آزمایشگاه در ${ltr('.xv6lab')} همراه کامیت بعدی ثبت می‌شوند.`,
  above: (folder) => `کامیت‌ها در مخزنِ پوشه‌ی ${ltr(folder)} ثبت می‌شوند.`,
  include: (path) => `گنجاندن ${ltr(path)}`,
  message: 'پیام کامیت',
  messageHint: 'در این گام چه کردید؟',
  name: 'نام شما',
  email: 'ایمیل شما',
  askedOnce: 'فقط یک بار پرسیده می‌شود و در مخزن می‌ماند.',
  committingAs: (name) => `به نام ${isolated(name)}`,
  changeAuthor: 'تغییر نویسنده',
  keepAuthor: 'همان نویسنده‌ی قبلی',
  commit: 'کامیت',
  commitSome: (count) => `کامیت ${formatCount(count)} فایل`,
  unsaved: (path) =>
    `فایل ${ltr(path)} ذخیره نشد. مشکل را در زبانه‌ی آن برطرف کنید و دوباره تلاش کنید.`,

  history: 'تاریخچه',
  detached: `اکنون ${ltr('HEAD')} روی هیچ شاخه‌ای نیست و کامیت‌های تازه بی‌شاخه می‌مانند. با ${ltr('git switch -c NAME')} برایشان شاخه بسازید.`,
  older: 'نمایش کامیت‌های قدیمی‌تر',
  noMessage: '(بدون پیام)',
  noFiles: 'این کامیت هیچ فایل منبعی را تغییر نمی‌دهد.',

  files: 'فایل‌ها',
  changeCount: (count) => `${formatCount(count)} تغییر`,
  previousChange: 'تغییر قبلی',
  nextChange: 'تغییر بعدی',
  revertChange: 'واگرد این تغییر',
  openInEditor: 'رفتن به این خط',
  sides: {
    base: ['نسخه‌ی پایه', 'اکنون'],
    uncommitted: ['آخرین کامیت', 'اکنون'],
    commit: ['پیش از این کامیت', 'پس از آن'],
    kept: ['نسخه‌ی پشتیبان', 'اکنون'],
  },
  binary: (size) =>
    `این فایل دودویی است (${size < 1024 ? `${formatCount(size)} بایت` : formatBytes(size)}) و خطی برای مقایسه ندارد.`,
  huge: (size) => `این فایل با حجم ${formatBytes(size)} برای مقایسه بیش از حد بزرگ است.`,
  sameText: 'متن دو طرف یکسان است. شاید پایان خط‌ها، کدگذاری یا مجوزهای فایل فرق کرده باشد.',
  emptyFile: 'این فایل خالی است.',

  restoreNamed: {
    base: (path) => `بازگردانی ${ltr(path)} به نسخه‌ی پایه`,
    uncommitted: (path) => `بازگردانی ${ltr(path)} به آخرین کامیت`,
    commit: (path) => `بازگردانی ${ltr(path)} به این کامیت`,
    kept: (path) => `بازگردانی ${ltr(path)} از پشتیبان`,
  },
  restoreThis: {
    base: 'بازگردانی به نسخه‌ی پایه',
    uncommitted: 'بازگردانی به آخرین کامیت',
    commit: 'بازگردانی به این کامیت',
    kept: 'بازگردانی از پشتیبان',
  },
  restoreAll: { commit: 'بازگردانی همه‌ی فایل‌ها به این کامیت…', kept: 'بازگردانی همه…' },
  restoreTitles: {
    base: 'همه‌ی فایل‌ها به نسخه‌ی پایه بازگردانده شوند؟',
    commit: 'همه‌ی فایل‌ها به این کامیت بازگردانده شوند؟',
    kept: 'این فایل‌ها از پشتیبان بازگردانده شوند؟',
  },
  restoreQuestion: {
    message:
      'چیزی از دست نمی‌رود. همه‌ی کامیت‌ها سر جایشان می‌مانند و هر فایلی که جایگزین یا حذف شود، نخست در بخش «پشتیبان‌ها» ذخیره می‌شود.',
    action: 'بازگردانی',
  },
  restoredFile: (path) => `فایل ${ltr(path)} بازگردانده شد.`,
  restoredFiles: (count) => `${formatCount(count)} فایل بازگردانده شد.`,
  alreadySame: 'تفاوتی با آن نسخه نبود و چیزی تغییر نکرد.',
  undo: 'واگرد',
  backupsHint:
    'پیش از آنکه بازگردانی فایلی را جایگزین یا حذف کند، آزمایشگاه پشتیبان آن را اینجا نگه می‌دارد.',
  backupAt: (time) => `پشتیبان ${time}`,
};
