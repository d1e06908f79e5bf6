import { persianNumber } from '../../protocol/digits.ts';
import { isolated, ltr } from '../../protocol/language.ts';
import type { english } from './messages.en.ts';

export const persian: typeof english = {
  readingCode: 'خواندن کد',
  insert: (text) => `افزودن ${ltr(text)}`,
  remove: (text) => `حذف ${ltr(text)}`,
  change: (old, text) => `تغییر ${ltr(old)} به ${ltr(text)}`,

  nothingToRename: 'اینجا چیزی برای تغییر نام نیست.',
  badName: (name) => `«${isolated(name)}» در C نمی‌تواند نام باشد.`,
  nameTaken: (name, location) =>
    `نام تغییر نکرد: نام ${ltr(name)} پیش‌تر در ${ltr(location)} به کار رفته است.`,
  unsureOfUse: (name, location) =>
    `نام تغییر نکرد: معلوم نیست در ${ltr(location)} منظور کدام ${ltr(name)} است.`,
  renameSystemCall: (name) =>
    `نام تغییر نکرد: ${ltr(name)} یک فراخوانی سیستمی است و نامش در ${ltr(`SYS_${name}`)} هم آمده است. آن را دستی تغییر دهید.`,

  onlyC: 'فقط فایل‌های C را می‌توان قالب‌بندی کرد.',
  formatTooLong: (seconds) => `بیش از ${persianNumber(seconds)} ثانیه طول کشید.`,
  cannotFormat: (cause) => `فایل قالب‌بندی نشد. ${isolated(cause)}`,
  cannotFormatAsStated: (cause) =>
    `فایل قالب‌بندی نشد. در ${ltr('.clang-format')} دنبال اشتباه بگردید. ${isolated(cause)}`,

  notIncluded: (name, header) =>
    `نام ${ltr(name)} در ${ltr(header)} اعلان شده است، اما این فایل آن را include نکرده است.`,
  notDeclared: (name, file, header) =>
    `نام ${ltr(name)} در ${ltr(file)} تعریف شده است، اما فایل‌های دیگر فقط وقتی آن را می‌بینند که در ${ltr(header)} اعلان شود.`,
  isStatic: (name, file, header) =>
    `نام ${ltr(name)} با static تعریف شده است و فقط ${ltr(file)} آن را می‌بیند. برای استفاده در فایل‌های دیگر، static را بردارید و آن را در ${ltr(header)} اعلان کنید.`,
  definedBelow: (name) =>
    `نام ${ltr(name)} پایین‌تر تعریف شده است. در C، اعلان باید پیش از نخستین استفاده بیاید.`,
  onlyInKernel: (name, file) =>
    `نام ${ltr(name)} بخشی از هسته است (${ltr(file)}). برنامه‌ی کاربر فقط با فراخوانی سیستمی به هسته دسترسی دارد.`,
  onlyInUser: (name, file) =>
    `نام ${ltr(name)} مال برنامه‌های کاربر است (${ltr(file)}). هسته نمی‌تواند از آن استفاده کند.`,
  declareIn: (name, header) => `اعلان ${ltr(name)} در ${ltr(header)}`,
  shareStatic: (name, header) => `برداشتن static و اعلان ${ltr(name)} در ${ltr(header)}`,
  declareAbove: (name) => `اعلان ${ltr(name)} بالای این تابع`,

  notInUprogs: (name) =>
    `برنامه‌ی ${ltr(name)} در فهرست UPROGS در Makefile نیست؛ پس ساخته نمی‌شود و پوسته نمی‌تواند آن را اجرا کند.`,
  notInObjs: (file) => `فایل ${ltr(file)} در فهرست OBJS در Makefile نیست؛ پس بخشی از هسته نمی‌شود.`,
  addToList: (word, list, file) => `افزودن ${ltr(word)} به ${ltr(list)} در ${ltr(file)}`,

  parts: {
    number: (name, _handler, file) => `شماره‌ی ${ltr(`SYS_${name}`)} در ${ltr(file)}`,
    declaration: (_name, handler, file) => `اعلان ${ltr(handler)} در ${ltr(file)}`,
    entry: (name, _handler, file) => `خانه‌ی ${ltr(`[SYS_${name}]`)} در جدول ${ltr(file)}`,
    handler: (_name, handler, file) => `تابع ${ltr(handler)} در ${ltr(file)}`,
    stub: (name, _handler, file) => `خط ${ltr(`entry("${name}")`)} در ${ltr(file)}`,
    prototype: (name, _handler, file) => `اعلان ${ltr(name)} در ${ltr(file)}`,
  },
  incompleteCall: (name, needs) =>
    `فراخوانی سیستمی ${ltr(name)} هنوز این‌ها را کم دارد: ${needs.join('؛ ')}.`,
  neverDefined: (name, needs) =>
    `تابع ${ltr(name)} اعلان شده اما تعریف نشده است. اگر فراخوانی سیستمی است، این‌ها را کم دارد: ${needs.join('؛ ')}.`,
  addPart: (part) => `افزودن ${part}`,
  addAllParts: (name) => `افزودن همه‌ی بخش‌های فراخوانی سیستمی ${ltr(name)}`,
  addCall: (name) => `افزودن فراخوانی سیستمی تازه‌ی ${ltr(name)}`,
  sharedNumber: (name, other) =>
    `شماره‌ی ${ltr(name)} با ${ltr(other)} یکی است. هر فراخوانی سیستمی شماره‌ی خودش را می‌خواهد.`,
  notDefined: (name) => `نام ${ltr(name)} تعریف نشده است.`,
  inGenerated: (location, message) =>
    `در کدی که این اسکریپت می‌نویسد (${ltr(location)}): ${isolated(message)}`,
};
