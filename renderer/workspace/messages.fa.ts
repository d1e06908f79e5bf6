import { isolated, ltr } from '../../electron/protocol/language.ts';
import { formatAgo, formatCount } from '../core/ui/format.ts';
import type { english } from './messages.en.ts';

export const persian: typeof english = {
  headline: 'ببینید درون هسته واقعاً چه می‌گذرد.',
  intro:
    'کد xv6 را ویرایش کنید، آن را روی ماشین RISC-V درون آزمایشگاه راه بیندازید و فراخوانی‌های سیستمی، زمان‌بندی و تک‌تک قاب‌های حافظه‌اش را تماشا کنید.',
  start: 'شروع تمرین',
  startHint: 'یک xv6 دست‌نخورده برای فازی که انتخاب می‌کنید',
  openFolder: 'باز کردن پوشه',
  openFolderHint: 'پروژه‌ی xv6 خودتان، با تغییرات فازهای پیشین',
  openZip: 'باز کردن فایل زیپ',
  openZipHint: 'یک پروژه‌ی کامل، یا تحویلی‌ای که فقط فایل‌های تغییرکرده را دارد',
  recent: 'پروژه‌های اخیر',
  noRecent: 'پروژه‌هایی که باز می‌کنید اینجا فهرست می‌شوند.',
  missing: 'پیدا نشد',
  forget: (name) => `حذف ${isolated(name)} از فهرست`,
  openedAgo: (minutes) => formatAgo(Date.now() - minutes * 60_000),
  version: (version) => `نسخه‌ی ${ltr(version)}`,
  openRecording: 'باز کردن ضبط',
  grade: 'نمره‌دهی به تحویلی‌ها',
  doctor: 'بررسی این رایانه',
  shortcuts: 'میان‌برهای صفحه‌کلید',
  forkSteps: [
    { title: 'یک پردازه', text: 'صفحه‌هایش در قاب‌های خودش هستند.' },
    { title: 'پس از fork', text: 'همه‌ی قاب‌ها میان والد و فرزند مشترک و فقط‌خواندنی‌اند.' },
    { title: 'پس از یک نوشتن', text: 'نقص صفحه رخ می‌دهد و فقط همان قاب کپی می‌شود.' },
  ],

  course: 'درس',
  assignment: 'تمرین',
  phases: 'فازهای درس',
  phasesHint:
    'همه‌ی فازها را روی یک پروژه انجام می‌دهید. آزمایشگاه فایل‌های هر فاز را نگه می‌دارد، پس همیشه می‌توانید برگردید.',
  phaseNumber: (number) => (number === null ? 'اختیاری' : `فاز ${formatCount(number)}`),
  phaseTitle: (number, title) =>
    `${number === null ? 'اختیاری' : `فاز ${formatCount(number)}`}: ${title}`,
  begin: 'شروع',
  alone: 'انفرادی',
  due: (time) => `مهلت: ${time}`,
  points: (score, max) => `${formatCount(score)} از ${formatCount(max)}`,
  phaseStates: { current: 'در حال انجام', saved: 'شروع شده', new: 'شروع نشده' },
  zipWritten: 'زیپ ساخته شده',
  keptWhenLeft: (title) =>
    `کار شما در «${title}» نگه داشته می‌شود. هر وقت بخواهید می‌توانید به آن برگردید و آن را تحویل دهید.`,
  stay: { title: 'ادامه‌ی کار', hint: 'اکنون در همین فاز هستید' },
  resume: {
    title: 'بازگشت به این فاز',
    hint: 'فایل‌هایش همان‌طور که رهایشان کرده بودید برمی‌گردند',
  },
  starts: {
    previous: (title) => ({
      title: 'ادامه با فایل‌های خودم',
      hint: `فایل‌های شما در «${title}» نسخه‌ی پایه‌ی این فاز می‌شوند`,
    }),
    base: () => ({
      title: 'شروع از نسخه‌ی پایه‌ی درس',
      hint: 'یک xv6 دست‌نخورده برای این فاز، بدون کارهای پیشین شما',
    }),
  },
  restarts: {
    previous: (title) => ({
      title: 'شروع دوباره از فایل‌های پیشین خودم',
      hint: `فایل‌های «${title}». تغییرات این فاز به «پشتیبان‌ها» می‌روند`,
    }),
    base: () => ({
      title: 'شروع دوباره از نسخه‌ی پایه‌ی درس',
      hint: 'تغییرات این فاز به «پشتیبان‌ها» می‌روند',
    }),
  },
  sameFiles: {
    title: 'همین فایل‌ها برای این فاز هستند',
    hint: 'فایل‌ها دست نمی‌خورند. صورت تمرین، آزمون‌ها و نام فایل زیپ عوض می‌شوند',
  },

  newHint: 'آزمایشگاه یک پروژه‌ی معمولی xv6 را در پوشه‌ای تازه یا خالی می‌نویسد.',
  folder: 'پوشه',
  courseFile: 'فایل درس',
  courseHint: 'فقط اگر استاد آن را به شما داده است',
  chooseCourse: 'فایل درس را انتخاب کنید',
  chooseParent: 'جای پوشه‌ی جدید را انتخاب کنید',
  create: 'ایجاد و باز کردن',
  opening: 'در حال باز کردن…',

  baseTitle: 'این فایل‌ها تغییرات کدام پروژه‌اند؟',
  baseHint: (name) =>
    `${isolated(name)} فقط فایل‌های تغییرکرده را دارد. آزمایشگاه آن‌ها را روی یک کپی از نسخه‌ی پایه‌شان می‌گذارد.`,
  changeBase: {
    title: 'تغییرات شما با کدام پروژه مقایسه شود؟',
    hint: 'پروژه‌ای را انتخاب کنید که درس روی آن نمره می‌دهد. فایل‌های شما دست نمی‌خورد.',
  },
  bases: {
    starter: { title: 'هسته‌ی آغازین آزمایشگاه', hint: 'همان پروژه‌ای که «شروع تمرین» می‌سازد' },
    folder: { title: 'یک پوشه…', hint: 'مثلاً پروژه، آن‌طور که در پایان فاز قبل بود' },
    zip: { title: 'یک فایل زیپ…', hint: 'یک پروژه‌ی کامل در فایل زیپ' },
  },
  chooseBase: 'نسخه‌ی پایه را انتخاب کنید',

  notes: (count) => `${formatCount(count)} نکته`,
  notesTitle: 'درباره‌ی این پروژه',
  hasNotes: (count) => `آزمایشگاه درباره‌ی این پروژه ${formatCount(count)} نکته دارد.`,
  readNotes: 'خواندن',
};
