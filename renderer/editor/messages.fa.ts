import { ltr } from '../../electron/protocol/language.ts';
import { formatCount, formatList } from '../core/ui/format.ts';
import { quoted } from '../core/ui/prose.tsx';
import type { english } from './messages.en.ts';

export const persian: typeof english = {
  region: 'ویرایشگر',
  tabs: 'فایل‌های باز',
  editorLabel: (path) => `متن ${ltr(path)}`,
  closeTab: (name) => `بستن ${ltr(name)}`,
  close: 'بستن',
  asBuilt: 'نسخه‌ی ساخته‌شده',
  asBuiltHint: 'این همان نسخه‌ای از فایل است که ماشین با آن ساخته شد و ویرایش نمی‌شود.',
  closeOthers: 'بستن بقیه',
  emptyTitle: 'فایلی باز نیست',
  emptyHint: `کپی هنگام نوشتن با ${formatList(['kalloc.c', 'riscv.h', 'vm.c'].map(ltr))} و ${ltr('trap.c')} سروکار دارد که همه در پوشه‌ی هسته (kernel) هستند.`,
  goToFile: 'رفتن به فایل',
  saved: 'ذخیره شد',
  saving: 'در حال ذخیره…',
  notSaved: (count) => `${formatCount(count)} فایل ذخیره نشده`,
  needsAttention: 'ذخیره نشده',
  position: (line, column) => `خط ${line}، ستون ${column}`,
  encodingHint: 'کدگذاری این فایل؛ هنگام ذخیره حفظ می‌شود.',
  lineEndsHint: 'نویسه‌ی پایان خط در این فایل؛ هنگام ذخیره حفظ می‌شود.',
  languages: {
    c: 'C',
    riscv: 'اسمبلی RISC-V',
    makefile: 'Makefile',
    linker: 'اسکریپت لینکر',
    perl: 'Perl',
    markdown: 'Markdown',
    plaintext: 'متن ساده',
  },
  conflict:
    'این فایل هم‌زمان با ویرایش شما روی دیسک تغییر کرد. هر کدام را انتخاب کنید، با واگرد برمی‌گردد.',
  compare: 'مقایسه',
  keepMine: 'نسخه‌ی من بماند',
  takeTheirs: 'نسخه‌ی دیسک بماند',
  compareTitle: (name) => `دو نسخه از ${ltr(name)}`,
  onDisk: 'روی دیسک',
  inEditor: 'نسخه‌ی شما، در ویرایشگر',
  deleted: 'این فایل بیرون از آزمایشگاه حذف شده، اما متنش هنوز اینجاست.',
  recreate: 'ذخیره‌ی دوباره',
  unreadable: (reason) => `فایل روی دیسک دیگر خوانده نمی‌شود. ${quoted(reason)}`,
  overwrite: 'بازنویسی',
  failed: (reason) => `ذخیره نشد. ${quoted(reason)} آزمایشگاه همچنان تلاش می‌کند.`,
  retry: 'تلاش دوباره',
  closeUnsaved: {
    title: (name) => `${ltr(name)} بدون ذخیره بسته شود؟`,
    message: 'متن این زبانه ذخیره نشده است و با بستن زبانه از دست می‌رود.',
    action: 'بستن بدون ذخیره',
  },
  leaveUnsaved: {
    title: 'بدون ذخیره خارج می‌شوید؟',
    message: (paths) => `متن ${formatList(paths.map(ltr))} ذخیره نشده است.`,
    action: 'خروج بدون ذخیره',
  },

  unsavedText: (path) => `آخرین تغییرات شما در ${ltr(path)} ذخیره نشده است.`,
  copyText: 'کپی متن',
  copied: 'کپی شد',
};
