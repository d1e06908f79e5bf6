import { persianNumber } from '../../../protocol/digits.ts';
import { isolated, ltr } from '../../../protocol/language.ts';
import type { english } from './messages.en.ts';

const quoted = (name: string): string => ltr(`"${name}"`);

export const persian: typeof english = {
  mistake: (file, line, advice) => `فایل ${ltr(file)}، خط ${line}: ${advice}`,
  inField: (advice, field) => `${advice} (در ${ltr(field)})`,
  notText: (file) => `${ltr(file)} فایل متنی نیست. آن را به‌صورت متن ساده ذخیره کنید.`,
  tooLarge: (file, megabytes) =>
    `${ltr(file)} از سقف ${persianNumber(megabytes)} مگابایت برای این نوع فایل بزرگ‌تر است.`,

  codePage: `آزمایشگاه کدگذاری این متن را تشخیص نمی‌دهد. فایل را با ${ltr('UTF-8')} ذخیره کنید`,
  noValue: 'یک مقدار بنویسید، یا این فیلد را پاک کنید',
  empty: 'فایل خالی است',
  notAnObject: `فایل باید با ${ltr('{')} شروع و با ${ltr('}')} تمام شود`,
  backslash: `به‌جای هر ${ltr('\\')} بنویسید ${ltr('/')} یا ${ltr('\\\\')}، مانند ${quoted('C:/Users')}`,
  unclosedText: `متن را در همان خط با ${ltr('"')} ببندید`,
  unclosedComment: `توضیح را با ${ltr('*/')} ببندید`,
  invisible: (code) => `نویسه‌ی نامرئی ${ltr(code)} را پاک کنید`,
  straightQuotes: (found) => `به‌جای ${ltr(found)} از گیومه‌ی ساده‌ی ${ltr('"')} استفاده کنید`,
  slashComment: `توضیح را با ${ltr('//')} شروع کنید`,
  mergeConflict: 'تداخلی را که git اینجا علامت زده است برطرف کنید',
  replace: (found, wanted) => `به‌جای ${ltr(found)} بنویسید ${ltr(wanted)}`,
  decimalPoint: `عدد را با نقطه‌ی اعشار و بدون ویرگول بنویسید، مانند ${ltr('2.5')} یا ${ltr('1000')}`,
  addAfter: (mark, after) => `پس از ${ltr(after)} یک ${ltr(mark)} بگذارید`,
  addComma: (after) => `پس از ${ltr(after)} یک ویرگول بگذارید`,
  addValue: (after) => `پس از ${ltr(after)} یک مقدار بنویسید`,
  addAtEnd: (mark) => `در پایان فایل یک ${ltr(mark)} بگذارید`,
  unexpected: (found) => `${isolated(found)} اینجا نابه‌جاست`,
  twice: (field, line) => `${quoted(field)} در خط ${line} هم آمده است. فقط یکی را نگه دارید`,

  didYouMean: (name) => `آیا منظورتان ${quoted(name)} است؟`,
  unknownField: (field) => `فیلدی به نام ${quoted(field)} وجود ندارد.`,
  knownFields: (known) => `فیلدهای اینجا این‌ها هستند: ${ltr(known)}`,
  addField: (field) => `فیلد ${quoted(field)} را اضافه کنید`,
  addVersion: (version) => `بنویسید ${ltr(`"version": ${version}`)}`,
  oneOf: (known) => `یکی از این‌ها را بنویسید: ${ltr(known)}`,
  atLeast: (limit) => `عددی بنویسید که دست‌کم ${ltr(limit)} باشد`,
  above: (limit) => `عددی بزرگ‌تر از ${ltr(limit)} بنویسید`,
  atMost: (limit) => `عددی بنویسید که حداکثر ${ltr(limit)} باشد`,
  notEmpty: 'این مقدار نباید خالی باشد',
  tooLong: (limit) => `این مقدار بیش از حد طولانی است: سقف آن ${persianNumber(limit)} است`,
  badValue: 'این مقدار قابل استفاده نیست',
  kinds: {
    string: `یک متن میان دو ${ltr('"')} بنویسید`,
    number: 'یک عدد بنویسید',
    int: 'یک عدد صحیح بنویسید',
    boolean: 'true یا false بنویسید',
    array: `یک فهرست میان ${ltr('[ ]')} بنویسید`,
    object: `فیلدها را میان ${ltr('{ }')} بنویسید`,
  },

  variable: (name) =>
    `آزمایشگاه ${ltr(name)} را جایگزین نمی‌کند. مسیر را کامل بنویسید، یا آن را با ${ltr('~/')} شروع کنید`,
  windowsPath: 'این یک مسیر ویندوز است، ولی سیستم‌عامل این رایانه ویندوز نیست',
};
