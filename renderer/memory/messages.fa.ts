import { ltr } from '../../electron/protocol/language.ts';
import { formatCount } from '../core/ui/format.ts';
import type { english } from './messages.en.ts';

const PROCESS_STATES = new Map([
  ['USED', 'در حال ایجاد'],
  ['SLEEPING', 'خوابیده'],
  ['RUNNABLE', 'آماده'],
  ['RUNNING', 'در حال اجرا'],
  ['ZOMBIE', 'زامبی'],
]);

export const persian: typeof english = {
  title: 'حافظه‌ی فیزیکی',
  emptyTitle: 'همه‌ی قاب‌های حافظه، زنده',
  emptyHint:
    'هسته را اجرا کنید تا ببینید هر قاب ۴ کیلوبایتی دست کیست، fork کدام قاب‌ها را مشترک می‌کند و کدام نوشتن به کپی می‌انجامد.',
  waiting: 'در حال خواندن حافظه‌ی ماشین…',
  size: (frames, bytes) => `${formatCount(frames)} قاب، ${bytes}`,
  limits: (count) => `${formatCount(count)} مورد را نمی‌توان از این هسته خواند`,
  limitsTitle: 'آنچه در این نما دیده نمی‌شود',
  enlarge: 'بزرگ کردن نقشه‌ی حافظه',
  restore: 'بازگشت به چیدمان قبلی',

  counters: {
    free: { label: 'آزاد', hint: 'قاب‌هایی که هنوز می‌توان تخصیص داد' },
    shared: { label: 'مشترک', hint: 'قاب‌هایی که در بیش از یک پردازه نگاشت شده‌اند' },
    copied: { label: 'کپی‌شده', hint: 'قاب‌هایی که از راه‌اندازی تاکنون هنگام نوشتن کپی شده‌اند' },
    cowFaults: {
      label: 'نقص COW',
      hint: 'نقص‌های صفحه هنگام نوشتن که هسته از راه‌اندازی تاکنون به آن‌ها رسیدگی کرده است',
    },
    saved: {
      label: 'صرفه‌جویی',
      hint: 'حافظه‌ی بیشتری که لازم بود اگر fork همه‌ی صفحه‌ها را کپی می‌کرد',
    },
  },

  colourBy: 'رنگ‌آمیزی بر پایه‌ی',
  modes: { role: 'نقش', sharers: 'اشتراک', writes: 'نوشتن', counters: 'شمارنده' },
  verdicts: {
    unjudged: 'بررسی‌نشده',
    right: 'درست',
    tooHigh: 'بیش از واقع',
    tooLow: 'کمتر از واقع',
  },
  verdictHints: {
    unjudged: 'قاب‌های خودِ هسته، که شمارنده‌شان بررسی نمی‌شود.',
    right: 'شمارنده‌ی شما با جدول‌های صفحه می‌خواند.',
    tooHigh: 'شمارنده‌ی شما از تعداد نگاشت‌ها بیشتر است: این قاب هرگز آزاد نخواهد شد.',
    tooLow:
      'شمارنده‌ی شما از تعداد نگاشت‌ها کمتر است: این قاب در حالی آزاد می‌شود که هنوز نگاشت دارد.',
  },
  counterIs: (counter) => `شمارنده: ${formatCount(counter)}`,
  counterWrong: (counter, expected) =>
    `شمارنده: ${formatCount(counter)}، باید ${formatCount(expected)} باشد`,
  leaked: 'نه نگاشت دارد و نه آزاد است، و شمارنده‌اش هم صفر نیست: این قاب نشت کرده است.',
  noCounters: 'شمارنده‌ی ارجاعی شناسایی نشده است.',
  hideFree: 'بدون قاب‌های آزاد',
  hideFreeHint: 'جمع کردن ردیف‌های بلند قاب‌های آزاد، تا قاب‌های در حال استفاده بزرگ‌تر دیده شوند',
  folded: (frames) => `${formatCount(frames)} قاب آزاد`,
  foldedCaption: 'هر مربع یک قاب ۴ کیلوبایتی است، به ترتیب آدرس',
  zoomIn: 'بزرگ‌نمایی',
  zoomOut: 'کوچک‌نمایی',
  zoomToFit: 'نمایش همه‌ی حافظه',
  address: 'رفتن به آدرس فیزیکی',
  addressHint: 'رفتن به آدرس',
  badAddress: (first, last) => `آدرسی در مبنای ۱۶، از ${ltr(first)} تا ${ltr(last)} بنویسید.`,
  map: 'نقشه‌ی حافظه‌ی فیزیکی',
  mapHelp:
    'با کلیدهای جهت میان قاب‌ها حرکت کنید. کروشه‌ها به نزدیک‌ترین قاب با رنگ دیگر می‌پرند. مثبت و منفی بزرگ‌نمایی را تغییر می‌دهند، صفر همه را نشان می‌دهد، Enter قاب را باز می‌کند و Esc انتخاب را برمی‌دارد.',
  noCanvas: 'این مرورگر نمی‌تواند نقشه را رسم کند.',
  legend: 'راهنمای رنگ‌ها',
  legendHint: 'کلیک کنید تا فقط این قاب‌ها روشن بمانند.',

  roles: {
    free: 'آزاد',
    kernel: 'هسته',
    pageTable: 'جدول صفحه',
    private: 'خصوصی',
    sharedCow: 'مشترک COW',
    sharedReadOnly: 'مشترک فقط‌خواندنی',
    sharedWritable: 'مشترک نوشتنی',
  },
  roleHints: {
    free: 'کسی از آن استفاده نمی‌کند و تخصیص‌دهنده می‌تواند آن را بدهد.',
    kernel: 'هسته برای کار خودش از آن استفاده می‌کند.',
    pageTable: '۵۱۲ درایه‌ی جدول صفحه را در خود دارد.',
    private: 'فقط در یک پردازه نگاشت شده است.',
    sharedCow:
      'در چند پردازه نگاشت شده است. با نوشتن در آن نقص صفحه رخ می‌دهد و نویسنده یک کپی می‌گیرد.',
    sharedReadOnly: 'در چند پردازه نگاشت شده است و هیچ‌کدام اجازه‌ی نوشتن در آن را ندارد.',
    sharedWritable:
      'در چند پردازه نگاشت شده است و یکی می‌تواند در آن بنویسد: بقیه آن تغییر را می‌بینند.',
  },
  unmapped: 'بدون پردازه',
  processCount: (count) => `${formatCount(count)} پردازه`,
  processRange: (min, max) => `${formatCount(min)} یا ${formatCount(max)} پردازه`,
  processesOrMore: (min) => `${formatCount(min)} یا بیشتر`,
  writtenWithin: (seconds) => `${formatCount(seconds)} ثانیه‌ی اخیر`,
  notWritten: 'در حال استفاده، بدون نوشتن',

  frame: 'قاب',
  frameNumber: (frame) => `قاب ${frame}`,
  noFrame: 'قابی انتخاب نشده است',
  noFrameHint:
    'روی قابی در نقشه کلیک کنید تا ببینید در کدام پردازه‌ها، کجا و با چه پرچم‌هایی نگاشت شده است.',
  zoomToFrame: 'بزرگ‌نمایی روی این قاب',
  mappings: 'نگاشت‌های این قاب',
  noMappings: 'این قاب در هیچ پردازه‌ای نگاشت نشده است.',
  process: 'پردازه',
  virtualAddress: 'آدرس مجازی',
  flags: 'پرچم‌ها (بیت‌های 8 و 9 نرم‌افزاری‌اند)',
  lastOwner:
    'فقط در یک پردازه نگاشت شده، اما هنوز پرچم COW دارد: با نوشتن نقص صفحه رخ می‌دهد، ولی کپی لازم نیست.',
  flagNames: [
    'معتبر',
    'خواندنی',
    'نوشتنی',
    'اجراشدنی',
    'کاربر',
    'سراسری',
    'دسترسی‌شده',
    'نوشته‌شده',
    'بیت نرم‌افزاری 8',
    'بیت نرم‌افزاری 9',
  ],
  processName: (name, pid) => ltr(`${name} (${pid})`),
  processState: (state) => PROCESS_STATES.get(state) ?? state,
  pid: (pid) => `پردازه‌ی ${pid}`,

  processes: 'پردازه‌ها',
  noProcesses: 'هنوز پردازه‌ای نیست',
  noProcessesHint:
    'پس از اجرای xv6، پردازه‌ای را انتخاب کنید تا قاب‌هایش روشن شوند و جدول صفحه‌اش را ببینید.',
  processFrames: (frames, shared) => `${formatCount(frames)} قاب، ${formatCount(shared)} مشترک`,
  pickProcess: 'پردازه‌ای را انتخاب کنید',
  pickProcessHint: 'قاب‌هایش در نقشه روشن می‌شوند و جدول صفحه‌اش اینجا باز می‌شود.',
  processEndedHint: 'پردازه‌ی دیگری را انتخاب کنید تا جدول صفحه‌اش را ببینید.',
  processEnded: (pid) => `پردازه‌ی ${pid} پایان یافته است`,
  showEveryProcess: 'نمایش دوباره‌ی همه‌ی قاب‌ها',
  pageTableOf: (name) => `جدول صفحه‌ی ${name}`,
  root: 'ریشه',
  pages: (count) => `${formatCount(count)} صفحه`,
  times: (count) => ltr(`×${formatCount(count)}`),
  notInRam: 'بیرون از حافظه‌ی فیزیکی',
  showTableFrame: 'نمایش قابی که این جدول در آن است',

  copies: 'کپی‌ها',
  latestCopies: 'آخرین کپی‌ها',
  noCopies: 'هنوز قابی هنگام نوشتن کپی نشده است',
  noCopiesHint:
    'در کپی هنگام نوشتن، نخستین نوشتن در صفحه‌ی مشترک آن را کپی می‌کند. هر کپی اینجا فهرست و در نقشه رسم می‌شود.',
  copiedFrom: 'از قاب',
  copiedTo: 'به قاب',
  original: 'قاب اصلی',
  copyFor: (pid) => `کپی برای پردازه‌ی ${pid}`,
};
