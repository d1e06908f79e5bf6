import { isolated, ltr } from '../../protocol/language.ts';
import { persianNumber } from '../../protocol/digits.ts';
import type { english } from './messages.en.ts';

const CHOOSE_TREE = 'پوشه‌ی خودِ پروژه‌ی xv6 را انتخاب کنید، یا آنچه را جزو پروژه نیست بیرون ببرید.';

const paths = (names: string[]): string => names.map(ltr).join('، ');

export const persian: typeof english = {
  treeIsIn: (folder) => `پروژه در ${ltr(folder)} است`,
  otherTrees: (folders) => `پروژه‌های دیگری هم هست که باز نشدند: ${paths(folders)}`,
  partOfTree: (root) => `این پوشه بخشی از پروژه‌ی ${ltr(root)} است`,
  appliedToStarter: 'این‌ها فقط فایل‌های تغییرکرده هستند. بقیه از هسته‌ی آغازین می‌آیند.',
  appliedTo: (base) => `این‌ها فقط فایل‌های تغییرکرده هستند. بقیه از ${ltr(base)} می‌آیند.`,
  appliedToIncluded:
    'این تحویلی روی نسخه‌ی پایه‌ی دیگری ساخته شده است. همان نسخه‌ی پایه همراهش هست و به کار رفت.',
  placedAs: (name, target) => `${ltr(name)} در ${ltr(target)}`,
  placed: (files) => `فایل‌های بدون پوشه این‌گونه جا داده شدند: ${files.join('، ')}`,
  leftOut: (files) => `این‌ها جزو پروژه نیستند: ${paths(files)}`,
  unpackedInto: (root) => `فایل‌ها در ${ltr(root)} استخراج شدند`,
  baseNotRecorded: (cause) => `نسخه‌ی پایه‌ی پروژه ثبت نشد. ${isolated(cause)}`,

  noTree: (source) =>
    `در ${ltr(source)} پروژه‌ی xv6 نیست: هیچ Makefile با پوشه‌ی ${ltr('kernel/')} در کنارش پیدا نشد.`,
  unpackInner: (archive) => `اگر پروژه درون ${ltr(archive)} است، اول آن را استخراج کنید.`,
  noTreeUnreadable: (source, folder) =>
    `در ${ltr(source)} پروژه‌ی xv6 پیدا نشد؛ پوشه‌ی ${ltr(folder)} را در آن نمی‌توان خواند.`,
  x86: (source) =>
    `پروژه‌ی ${ltr(source)} نسخه‌ی x86 از xv6 است. آزمایشگاه xv6-riscv را اجرا می‌کند.`,
  needsBase: (source) =>
    `در ${ltr(source)} فقط فایل‌های تغییرکرده هست. نسخه‌ی پایه‌ی آن‌ها را انتخاب کنید.`,
  notABase: (source) => `مسیر ${ltr(source)} نمی‌تواند نسخه‌ی پایه باشد: پروژه‌ی کاملی نیست.`,
  conflictingFiles: (first, second, target) =>
    `فایل‌های ${ltr(first)} و ${ltr(second)} با هم فرق دارند، ولی جای هر دو ${ltr(target)} است.`,
  tooManyFiles: (root, limit) =>
    `در ${ltr(root)} بیش از ${persianNumber(limit)} فایل هست. ${CHOOSE_TREE}`,
  tooManyBytes: (root, megabytes) =>
    `در ${ltr(root)} بیش از ${persianNumber(megabytes)} مگابایت فایل هست. ${CHOOSE_TREE}`,

  nameClash: (name) =>
    `فایل ${ltr(name)} با فایل دیگری هم‌نام است؛ شاید این دیسک حروف کوچک و بزرگ را یکی می‌گیرد. نام یکی را عوض کنید.`,
  notEmpty: (folder) => `پوشه‌ی ${ltr(folder)} خالی نیست. پوشه‌ای تازه یا خالی انتخاب کنید.`,
  notAFolder: (folder) => `مسیر ${ltr(folder)} فایل است، نه پوشه.`,
  cannotBeMade: (folder) => `پوشه‌ی ${ltr(folder)} ساخته نشد`,
  watchFailed: (cause) => `ممکن است تغییر فایل‌ها دیده نشود: ${isolated(cause)}`,

  overEditorLimit: (file, megabytes) =>
    `فایل ${ltr(file)} از سقف ${persianNumber(megabytes)} مگابایتی ویرایشگر بزرگ‌تر است.`,
  unportableName: (name) =>
    `در ویندوز «${isolated(name)}» نمی‌تواند نام فایل باشد. نام دیگری انتخاب کنید.`,
  productName: (file) =>
    `نام ${ltr(file)} شبیه نام خروجی‌های ساخت یا فایل‌های داخلی ابزارهاست. نام دیگری انتخاب کنید.`,
  notText: (file) => `فایل ${ltr(file)} متنی نیست.`,
  changedOutside: (file) => `فایل ${ltr(file)} بیرون از آزمایشگاه تغییر کرده است.`,
  deletedOutside: (file) => `فایل ${ltr(file)} بیرون از آزمایشگاه حذف شده است.`,
  intoItself: (folder) => `پوشه‌ی ${ltr(folder)} را نمی‌توان به درون خودش برد.`,
  exists: (file) => `مسیر ${ltr(file)} از قبل وجود دارد.`,
  notAFile: (file) => `مسیر ${ltr(file)} فایل نیست.`,
  outsideTree: (file) => `مسیر ${ltr(file)} درون پروژه نیست.`,
  notInTrash: 'این فایل در سطل بازیافت این پروژه نیست.',
  existsAgain: (file) => `مسیر ${ltr(file)} دوباره ساخته شده است. اول نام آن را عوض کنید.`,

  archives: {
    rar: 'فایل فشرده‌ی RAR',
    sevenZip: `فایل فشرده‌ی ${ltr('7-Zip')}`,
    gzip: 'فایل فشرده‌ی gzip',
    xz: 'فایل فشرده‌ی xz',
    bzip2: 'فایل فشرده‌ی bzip2',
    tar: 'فایل فشرده‌ی tar',
  },
  otherArchive: (zip, kind) => `${ltr(zip)} ${kind} است، نه زیپ. اول آن را استخراج کنید.`,
  tooManyEntries: (zip, count, limit) =>
    `در ${ltr(zip)} ${persianNumber(count)} فایل هست؛ سقف مجاز ${persianNumber(limit)} فایل است.`,
  entryErrors: {
    outside: 'بیرون از پوشه‌ی مقصد می‌افتد',
    link: 'یک پیوند است',
    name: 'نام معتبری برای فایل نیست',
    password: 'گذرواژه می‌خواهد',
    method: `با روشی غیر از Deflate فشرده شده است. اول فایل زیپ را با برنامه‌ای مثل ${ltr('7-Zip')} استخراج کنید`,
  },
  entryRefused: (zip, entry, error) => `فایل ${ltr(zip)} پذیرفته نشد: ${ltr(entry)} ${error}.`,
  unpacksTooLarge: (zip, megabytes) =>
    `حجم ${ltr(zip)} پس از استخراج بیش از ${persianNumber(megabytes)} مگابایت می‌شود.`,
  failsChecksum: (entry) => `محتوای ${ltr(entry)} با چک‌سام آن نمی‌خواند`,
  damagedZip: (zip, cause) => `فایل ${ltr(zip)} یا زیپ نیست یا خراب است (${isolated(cause)}).`,
  neitherFolderNorZip: (file) => `مسیر ${ltr(file)} نه پوشه است و نه فایل زیپ.`,
  zipTooLarge: (zip, megabytes) =>
    `فایل ${ltr(zip)} از سقف ${persianNumber(megabytes)} مگابایت برای یک فایل زیپ بزرگ‌تر است.`,
};
