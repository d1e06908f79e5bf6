import { persianNumber } from '../../protocol/digits.ts';
import { ltr } from '../../protocol/language.ts';
import type { english } from './messages.en.ts';

const listed = (rows: [typed: string, effect: string][]): string =>
  rows.map(([typed, effect]) => `  ${ltr(typed)}: ${effect}`).join('\n');

const SAVES = `ذخیره‌ی دیسک‌ها در فایل‌هایشان، با ${ltr('-snapshot')}`;

export const persian: typeof english = {
  unknownOption: (option) =>
    `گزینه‌ی ${ltr(option)} در QEMU نیست. گزینه‌ها را با ${ltr('-help')} ببینید.`,
  strayWord: (word) =>
    `${ltr(word)} گزینه نیست. هسته را با ${ltr('-kernel')} و دیسک را با ${ltr('-drive')} و ${ltr('-device')} بدهید.`,
  needsValue: (option) => `گزینه‌ی ${ltr(option)} مقدار می‌خواهد.`,
  limit: (option) =>
    `آزمایشگاه از ${ltr(option)} پشتیبانی نمی‌کند. این محدودیت آزمایشگاه است: برای آن از QEMU استفاده کنید.`,
  badOption: (option, cause) => `گزینه‌ی ${ltr(option)}: ${cause}`,
  wholeNumber: (min, max) => `عددی صحیح از ${min} تا ${max} بدهید.`,
  size: `اندازه‌ای مانند ${ltr('128M')} یا ${ltr('1G')} بدهید.`,
  date: `مقدار ${ltr('utc')} یا ${ltr('localtime')} یا تاریخی مانند ${ltr('2025-01-31T08:00:00')} بدهید.`,
  noFile: 'نام فایلی در آن نیست.',
  noDrive: `به ${ltr('drive=ID')} نیاز دارد، با شناسه‌ی یک ${ltr('-drive')} که دستگاه دیگری از آن استفاده نمی‌کند.`,
  noBus: `گذرگاه باید آزاد و از ${ltr('virtio-mmio-bus.0')} تا ${ltr('virtio-mmio-bus.7')} باشد.`,
  noKernel: `هسته را با ${ltr('-kernel FILE')} بدهید. گزینه‌ها را با ${ltr('-help')} ببینید.`,
  notElf: (file) =>
    `${ltr(file)} فایل ELF نیست. آزمایشگاه نمی‌تواند از فایل دودویی خام راه‌اندازی کند و این محدودیت خود آن است: هسته‌ی پیوندشده را بدهید.`,
  noLog: (option) => `آزمایشگاه گزارش QEMU را نمی‌نویسد، پس ${ltr(option)} اثری ندارد.`,
  lessRam: (megabytes) =>
    `ماشین ${persianNumber(megabytes)} مگابایت RAM دارد، که سقف آزمایشگاه و کمتر از خواسته‌ی ${ltr('-m')} است.`,

  disksTooLarge: (file, megabytes) =>
    `با ${ltr(file)}، دیسک‌ها از سقف ${persianNumber(megabytes)} مگابایتی آزمایشگاه بزرگ‌ترند.`,
  notRaw: (file) => `فایل ${ltr(file)} در قالب qcow است. آزمایشگاه فقط قالب raw را می‌خواند.`,
  imageInUse: (file) =>
    `فایل ${ltr(file)} در حال استفاده است. ماشین دیگری را که از آن استفاده می‌کند با ${ltr('Ctrl-A')} و سپس X ببندید.`,

  listening: (address) => `اکنون GDB می‌تواند به ${ltr(address)} وصل شود.`,
  silent: (seconds) =>
    `اجرا پس از ${persianNumber(seconds)} ثانیه بدون خروجی پایان داده شد. وضعیت آن چنین بود:`,

  keys: `کلید ${ltr('Ctrl-A')} را بزنید، و سپس:\n${listed([
    ['x', 'خروج'],
    ['c', 'جابه‌جایی میان کنسول و مانیتور'],
    ['s', SAVES],
    ['t', 'نمایش یا پنهان کردن زمان هر خط'],
    ['b', 'فرستادن break'],
    ['h', 'نمایش همین فهرست'],
    ['Ctrl-A', `فرستادن ${ltr('Ctrl-A')}`],
  ])}`,
  monitorGreeting: `مانیتور. برای دیدن فرمان‌ها ${ltr('help')} را بنویسید، یا برای بازگشت ${ltr('Ctrl-A')} و سپس C را بزنید.`,
  monitorHelp: listed([
    ['info registers [-a]', 'ثبات‌های یک هارت، یا همه‌ی هارت‌ها'],
    ['info mem', 'جدول صفحه‌ی هارت'],
    ['info status', 'اینکه ماشین در حال اجراست یا نه'],
    ['cpu N', 'انتخاب هارت'],
    ['stop, cont', 'مکث و ادامه'],
    ['commit all', SAVES],
    ['quit', 'خروج'],
  ]),
  noSuchCommand: (command) =>
    `مانیتور آزمایشگاه فرمان ${ltr(command)} را ندارد. برای دیدن فرمان‌ها ${ltr('help')} را بنویسید.`,
  noSuchHart: (hart) => `هارت ${hart} وجود ندارد.`,
  noPaging: 'صفحه‌بندی خاموش است.',
};
