import { ltr } from '../../electron/protocol/language.ts';
import { formatCount } from '../core/ui/format.ts';
import type { english } from './messages.en.ts';

export const persian: typeof english = {
  title: 'تحویل',
  hint: 'بسته‌بندی تغییرات و گزارش در فایل زیپی که درس خواسته است',
  firstId: 'شماره‌ی دانشجویی شما',
  secondId: 'شماره‌ی دانشجویی هم‌گروهی (اختیاری)',
  report: 'گزارش',
  sources: { written: 'نوشتن در اینجا', brought: 'پیوست فایل' },
  reportText: 'متن گزارش',
  reportPrompt:
    'کوتاه بنویسید: در هر گام چه چیزی را چرا تغییر دادید و چگونه آن را تست کردید. متن هم‌زمان با نوشتن در پروژه ذخیره می‌شود.',
  reportFile: 'فایل PDF، Word، Markdown یا متن ساده',
  reportChanged: 'فایل گزارش بیرون از این کادر تغییر کرده است.',
  takeFile: 'نسخه‌ی دیسک بماند',
  keepText: 'همین متن بماند',
  leaveUnsaved: {
    title: 'گزارش ذخیره نشده است',
    message: 'اگر ادامه دهید، آنچه پس از آخرین ذخیره نوشته‌اید از دست می‌رود.',
    action: 'ادامه',
  },
  files: (count) => `${formatCount(count)} فایل`,
  fileList: 'فایل‌های تغییرکرده و جدید',
  kinds: { added: 'جدید', changed: 'تغییرکرده', deleted: 'حذف‌شده' },
  changeBase: 'تغییر نسخه‌ی پایه…',
  folder: 'پوشه‌ی ذخیره‌ی فایل زیپ',
  choose: { report: 'گزارش خود را انتخاب کنید', folder: 'جای ذخیره‌ی فایل زیپ را انتخاب کنید' },
  write: 'ساختن و آزمون فایل زیپ',

  zip: 'فایل زیپ',
  contents: (files, reports, size) =>
    `این فایل زیپ ${size} است و ${[`${formatCount(files)} فایل تغییرکرده یا جدید`, ...reports.map(ltr)].join(' و ')} را در خود دارد`,
  noCode: 'فایل زیپ هیچ کدی ندارد',
  checksum: `چک‌سام ${ltr('SHA-256')}`,
  verification: 'پیش‌نمایش نمره‌دهی',
  verifying: 'فایل زیپ روی نسخه‌ی پایه گذاشته، ساخته و آزموده می‌شود…',
  allPass: 'همه‌ی آزمون‌ها موفق‌اند.',
  builds: 'ساخت موفق است.',
  handInAnyway:
    'می‌توانید همین فایل زیپ را تحویل دهید، یا اشکال‌ها را برطرف کنید و آن را دوباره بسازید.',
  notVerified: (cause) => `فایل زیپ نوشته شد، ولی اجرای آزمون‌ها روی آن ممکن نشد. ${cause}`,
  next: 'آزمایشگاه چیزی آپلود نمی‌کند. این فایل زیپ را همان‌طور که درس خواسته است آپلود کنید.',
  nextInExam:
    'می‌توانید کار را ادامه دهید. در پایان مهلت، آخرین وضع کارتان جای این فایل را می‌گیرد.',
  reveal: 'نمایش در پوشه',
  done: 'بستن',
  keepWorking: 'ادامه‌ی کار',
  finish: 'پایان امتحان…',
  confirmFinish: {
    title: 'امتحان را تمام می‌کنید؟',
    message:
      'کار شما در همین وضع تحویل داده می‌شود. پس از آن فقط مراقب می‌تواند اجازه‌ی تغییر بدهد.',
    action: 'پایان امتحان',
  },
};
