import { isolated, ltr } from '../../electron/protocol/language.ts';
import { formatCompact, formatCount, formatFixed } from '../core/ui/format.ts';
import { quoted } from '../core/ui/prose.tsx';
import type { english } from './messages.en.ts';

export const persian: typeof english = {
  title: 'اشکال‌زدا',
  toggleHint: 'نمایش یا بستن اشکال‌زدا و خط زمان',
  bar: 'اشکال‌زدا',
  stepping: 'گام‌ها',
  continue: 'ادامه',
  interrupt: 'مکث',

  time: 'زمان',
  present: 'اکنون',
  past: 'گذشته',
  moving: { running: 'زنده', replaying: 'بازپخش گذشته', searching: 'در حال جستجو…' },
  ago: (instructions) =>
    `${instructions < 10_000 ? formatCount(instructions) : formatCompact(instructions)} دستور پیش`,
  clock: (instruction, seconds) =>
    `دستور ${formatCount(instruction)}، ${formatFixed(seconds, 3)} ثانیه پس از راه‌اندازی`,
  inThePast: 'در گذشته',
  toPresent: 'بازگشت به اکنون',
  origins: {
    recording: (title) => `ضبط: ${isolated(title)}`,
    check: (title) => `آزمون: ${quoted(title)}`,
  },
  originHint: 'این ماشین یک بازپخش است. «اجرا» دوباره پروژه‌ی خودتان را راه‌اندازی می‌کند.',

  noMachine: 'ماشین در حال اجرا نیست',
  busy: {
    running: 'ماشین در حال اجراست',
    replaying: 'در حال بازپخش ضبط',
    searching: 'در حال جستجوی گذشته…',
  },
  howToStop:
    'برای گذاشتن نقطه‌ی توقف روی شماره‌ی خط کلیک کنید؛ یا مکث کنید تا وضعیت ماشین را ببینید و به عقب برگردید.',
  hart: 'هارت',
  hartName: ({ hart, process, mode, activity, spinning }) => {
    const spins =
      spinning &&
      `در انتظار قفل ${ltr(spinning.lock)}${spinning.holder === null ? '' : ` که دست هارت ${spinning.holder} است`}`;
    return process
      ? `هارت ${hart}: ${ltr(`${process.name} (${process.pid})`)}، ${spins ?? (mode === 'user' ? 'کاربر' : 'هسته')}`
      : `هارت ${hart}: ${spins ?? (activity === 'running' ? 'بدون پردازه' : 'بیکار')}`;
  },
  stack: 'پشته‌ی فراخوانی',
  inProgram: (program) => `در ${ltr(program)}`,
  inlined: 'درون‌خطی',

  view: 'چه چیزی نمایش داده شود',
  views: {
    locals: 'محلی',
    globals: 'سراسری',
    registers: 'ثبات‌ها',
    code: 'کد',
    memory: 'حافظه',
    breakpoints: 'نقطه‌های توقف',
  },
  optimised: 'کد بهینه‌شده: شاید مقدارها نباشند یا به‌روز نباشند.',
  optimisedHint:
    '«اجرا» فایل‌هایی را که نقطه‌ی توقف دارند، و فایل‌های تغییرکرده‌ی هسته را، بدون بهینه‌سازی می‌سازد، مگر آنکه این کار دستور ممیز شناور اضافه کند. آزمون‌ها همیشه بهینه‌سازی می‌کنند.',
  oldBuild:
    'ماشین با همان کدی که از آن ساخته شده ادامه می‌دهد. تغییرهای شما ساخت دوباره می‌خواهند.',
  noVariables: 'اینجا متغیری نیست',
  more: (count) => `${formatCount(count)} مورد دیگر…`,
  expression: 'عبارت',
  expressionHint: `عبارتی بیفزایید، مثل ${ltr('myproc()->sz')}`,
  removeExpression: 'حذف این عبارت',
  lastWrite: 'رفتن به آخرین نوشتن در متغیر انتخاب‌شده',
  stopOnWrite: 'توقف هنگام نوشتن در متغیر انتخاب‌شده',
  showBytes: 'نمایش بایت‌های متغیر انتخاب‌شده',
  csrs: 'کنترل و وضعیت',
  general: 'همه‌منظوره',
  floats: 'ممیز شناور',
  floatsOff: `ثبات‌های ممیز شناور وقتی اینجا دیده می‌شوند که هسته آن‌ها را روشن کند (${ltr('sstatus.FS')}). ${ltr('xv6')} آن‌ها را خاموش می‌گذارد.`,
  disassembly: 'کد اسمبلی',
  noInstructions: 'در این آدرس کدی نیست',
  memoryAt: 'آدرس یا عبارت',
  physical: 'فیزیکی',
  physicalHint: 'خواندن مستقیم از حافظه‌ی فیزیکی، نه از راه جدول صفحه‌ی این فریم پشته',
  bytes: 'بایت‌ها',
  notAnAddress: (expression) => `${ltr(expression)} نه آدرس است و نه جایی در حافظه دارد.`,
  unmapped: 'اینجا چیزی نگاشت نشده است',

  stopOn: 'توقف در',
  conditions: { cowFault: 'نقص صفحه‌ی COW', panic: 'panic', finding: 'یافته' },
  breakpointsTitle: 'نقطه‌های توقف و نقطه‌های پایش',
  noBreakpoints: 'هنوز هیچ. کلید F9 در جای مکان‌نما نقطه‌ی توقف می‌گذارد.',
  watching: (label) => `نوشتن در ${quoted(label)}`,
  remove: 'حذف نقطه‌ی توقف یا نقطه‌ی پایش انتخاب‌شده',
  limit: 'ویرایش شرط نقطه‌ی توقف انتخاب‌شده',
  condition: 'شرط',
  conditionHint: 'فقط وقتی این عبارت C درست باشد توقف می‌کند. برای توقف در هر بار، خالی بگذارید.',
  breakpointAt: (location) => `نقطه‌ی توقف در ${ltr(location)}`,
  process: 'پردازه',
  processHint:
    'فقط وقتی این پردازه در حال اجراست توقف می‌کند. نام یا pid آن را بنویسید، یا برای همه‌ی پردازه‌ها خالی بگذارید.',
  menuWithout: { toggle: 'افزودن نقطه‌ی توقف', edit: 'افزودن نقطه‌ی توقف شرطی…' },
  menuWith: { toggle: 'حذف نقطه‌ی توقف', edit: 'ویرایش نقطه‌ی توقف…' },
  setBreakpoint: 'گذاشتن نقطه‌ی توقف',
  // Without isolates, which the editor would draw.
  onlyIf: (condition) => `اگر ${condition}`,
  onlyIn: (process) => `فقط در پردازه‌ی ${process}`,
  notBuilt: 'از اجرای بعدی اعمال می‌شود',
  noCode: 'این خط کدی ندارد',
  stopsAt: (line) => `در خط ${line} توقف می‌کند`,
  notes: (notes) => notes.join('؛ '),
  tooManyBreakpoints: (max) => `بیش از ${formatCount(max)} نقطه‌ی توقف نمی‌توان گذاشت.`,

  writes: 'چه کسی این را نوشت؟',
  lastWriteOf: {
    frame: 'رفتن به آخرین نوشتن در این قاب',
    counter: 'رفتن به آخرین نوشتن در شمارنده‌ی این قاب',
    pte: (process) => `رفتن به آخرین نوشتن در PTE پردازه‌ی ${process}`,
  },
  stopOnWriteOf: {
    frame: 'توقف هنگام نوشتن در این قاب',
    counter: 'توقف هنگام نوشتن در شمارنده‌ی این قاب',
    pte: (process) => `توقف هنگام نوشتن در PTE پردازه‌ی ${process}`,
  },

  saveRecording: 'ذخیره‌ی ضبط این اجرا',
  openRecording: (extension) => `باز کردن ضبط (${ltr(`.${extension}`)})`,
  saved: (name, size) => `${isolated(name)} ذخیره شد (${size}).`,
  replaying: (name) => `در حال بازپخش ${isolated(name)}…`,
};
