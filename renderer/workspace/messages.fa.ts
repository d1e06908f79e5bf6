import { isolated, ltr } from '../../electron/protocol/language.ts';
import { formatAgo, formatCount } from '../core/ui/format.ts';
import type { english } from './messages.en.ts';

export const persian: typeof english = {
  headline: 'ببینید هسته چگونه حافظه را مدیریت می‌کند.',
  intro:
    'کد xv6 را ویرایش کنید، آن را روی ماشین RISC-V درون آزمایشگاه راه بیندازید و مشترک شدن و کپی شدن تک‌تک قاب‌های حافظه را تماشا کنید.',
  start: 'شروع تمرین',
  startHint: 'یک xv6 دست‌نخورده که fork آن هنوز همه‌ی صفحه‌ها را کپی می‌کند',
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
