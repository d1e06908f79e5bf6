import { hex } from '../../../emulator/hex.ts';
import type { ProcessRef } from '../../../emulator/kernel/process-table.ts';
import { isolated, ltr } from '../../protocol/language.ts';
import type { crashes as englishCrashes, english } from './inspector.en.ts';

export const who = ({ name, pid }: ProcessRef): string =>
  `پردازه‌ی ${name ? isolated(`${name} (${pid})`) : pid}`;

export const crashes: typeof englishCrashes = {
  unsupported: {
    device: (name) =>
      `هسته از دستگاه ${ltr(name)} استفاده کرد، که آزمایشگاه آن را شبیه‌سازی نمی‌کند.`,
    extension: (name) =>
      `هسته از افزونه‌ی ${ltr(name)} در RISC-V استفاده کرد، که آزمایشگاه آن را شبیه‌سازی نمی‌کند.`,
    firmware: (name) =>
      `این هسته را باید سفت‌افزار ${ltr(name)} (گزینه‌ی ${ltr('-bios default')} در QEMU) راه‌اندازی کند، که آزمایشگاه آن را ندارد.`,
  },
  labLimit: 'این محدودیت آزمایشگاه است، نه اشتباهی در هسته. این هسته را روی QEMU اجرا کنید.',
  exceptions: {
    0: 'پرش به آدرس ناهم‌تراز @',
    1: 'نقص دسترسی هنگام واکشی دستور از @',
    2: 'دستور نامعتبر',
    3: 'نقطه‌ی توقف',
    4: 'خواندن از آدرس ناهم‌تراز @',
    5: 'نقص دسترسی هنگام خواندن از @',
    6: 'نوشتن در آدرس ناهم‌تراز @',
    7: 'نقص دسترسی هنگام نوشتن در @',
    8: 'فراخوانی سیستمی از حالت کاربر',
    9: 'فراخوانی سیستمی از حالت سرپرست',
    11: 'فراخوانی سیستمی از حالت ماشین',
    12: 'نقص صفحه هنگام واکشی دستور از @',
    13: 'نقص صفحه هنگام خواندن از @',
    15: 'نقص صفحه هنگام نوشتن در @',
  },
  otherException: (code) => `استثنای ${code}`,
  interrupts: ['وقفه‌ی نرم‌افزاری', 'وقفه‌ی زمان‌سنج', 'وقفه‌ی دستگاه'],
  otherInterrupt: 'وقفه‌ی ناشناخته',
  address: ltr,
  noHandler: (register) =>
    `هسته بی‌پایان به تله می‌افتد: ${ltr(register)} هنوز به هیچ روال رسیدگی اشاره نمی‌کند.`,
  helplessHandler: (vector) =>
    `هسته بی‌پایان به تله می‌افتد: روال رسیدگی در ${ltr(vector)} نمی‌تواند به این تله رسیدگی کند.`,
  stackOverflow: (trap) => `${trap}: پشته‌ی هسته سرریز کرده است`,
};

export const persian: typeof english = {
  freeYetMapped: 'آزاد است، ولی هنوز نگاشت دارد',
  kernelTable: ({ level }) => `جدول صفحه‌ی سطح ${level} هسته`,
  tableOf: ({ level, owner }) => `جدول صفحه‌ی سطح ${level} برای ${who(owner)}`,
  trapframeOf: ({ owner }) => `صفحه‌ی trapframe برای ${who(owner)}`,
  stackOf: ({ owner }) => `پشته‌ی هسته برای ${who(owner)}`,
  abovePhystop: 'بی‌استفاده: بالاتر از PHYSTOP',
  guardPage: 'صفحه‌ی محافظ زیر پشته‌ی برنامه',
  programCode: 'کد برنامه',
  programCodeOrData: 'کد یا داده‌ی برنامه',
  programData: 'داده‌ی برنامه',
  trampoline: 'صفحه‌ی trampoline',
  kernelCode: 'کد هسته',
  kernelConstants: 'ثابت‌های هسته',
  kernelData: 'داده‌ی هسته',
  kernelVariables: ({ names }) => `داده‌ی هسته: ${ltr(names.join(', '))}`,

  unassigned: `<${isolated('هنوز مقدار ندارد')}>`,
  maybeUnassigned: 'اگر return یا goto از روی اعلان آن پریده باشد، بی‌معنی است',
  optimisedOut: `<${isolated('حذف‌شده در بهینه‌سازی')}>`,
  unreadable: `<${isolated('ناخوانا')}>`,

  noProcesses: ({ why }, explain) => `پردازه‌ها نشان داده نمی‌شوند: ${explain(why)}.`,
  noFreeFrames: ({ why }, explain) =>
    `هر قابی که کاربردش معلوم نیست آزاد نشان داده می‌شود: ${explain(why)}.`,
  noStructProc: `هسته ${ltr('struct proc')} ندارد`,
  noPid: ({ struct }) => `ساختار ${ltr(struct)} فیلد pid ندارد`,
  noPageTable: ({ struct }) => `ساختار ${ltr(struct)} جدول صفحه ندارد`,
  noProcessTable: 'هیچ متغیری پردازه‌ها را نگه نمی‌دارد و به آن‌ها اشاره نمی‌کند',
  noFreeList: 'فهرست قاب‌های آزاد پیدا نشد',
  noDebugInfo: `هسته بدون ${ltr('-g')} ساخته شده است`,
  badDebugInfo: ({ cause }, explain) =>
    `اطلاعات اشکال‌زدایی را نمی‌توان خواند (${isolated(explain(cause).slice(0, -1))})`,
  noNames: 'نام پردازه‌ها نشان داده نمی‌شود: هیچ فیلدی آن را نگه نمی‌دارد.',
  noStates: 'وضعیت پردازه‌ها نشان داده نمی‌شود: هیچ فیلدی آن را نگه نمی‌دارد.',
  noKernelTable: 'جدول صفحه‌ی خودِ هسته نشان داده نمی‌شود: متغیر kernel_pagetable وجود ندارد.',
  noCopyout:
    'کپی‌هایی که copyout می‌سازد شمرده نمی‌شوند: آزمایشگاه نتوانست کد این تابع را تحلیل کند.',
  tangledTable: ({ pid }) =>
    `جدول صفحه‌ی پردازه‌ی ${pid} ناقص نشان داده می‌شود: یک جدول دو بار در آن به کار رفته است.`,
  brokenFreeList: ({ address }) =>
    `فهرست قاب‌های آزاد در ${ltr(hex(address))} قطع می‌شود، چون وقتی این قاب آزاد بود در آن نوشته شد.`,
  circularFreeList: ({ address }) =>
    `فهرست قاب‌های آزاد در ${ltr(hex(address))} حلقه دارد: یک قاب دو بار آزاد شده است.`,

  notElf: 'این یک فایل ELF نیست.',
  not64Bit: 'این فایل ELF برای RV64 نیست: ۶۴ بیتی نیست.',
  bigEndian: 'این فایل ELF برای RV64 نیست: ترتیب بایت‌هایش big-endian است.',
  otherMachine: ({ type }) => `این فایل ELF برای RV64 نیست: برای ماشین نوع ${type} است.`,
  notLinked: 'این فایل ELF یک فایل object است و هنوز لینک نشده است.',
  compressed: ({ section }) => `بخش ${ltr(section)} فشرده است؛ بدون ${ltr('-gz')} بسازید.`,
  malformed: ({ problem }) => `فایل ELF خراب است: ${ltr(problem)}.`,
};
