import { persianNumber } from '../protocol/digits.ts';
import { isolated, ltr } from '../protocol/language.ts';
import type { english } from './messages.en.ts';

const VERDICTS = { pass: 'موفق', fail: 'ناموفق', skip: 'اجرا نشد' };
const VERDICT_WIDTH = Math.max(...Object.values(VERDICTS).map(({ length }) => length));

const onOrOff = (on: boolean): string => (on ? 'فعال' : 'غیرفعال');

export const persian: typeof english = {
  verdict: (status, id, earned, points) =>
    `${VERDICTS[status].padEnd(VERDICT_WIDTH)}  ${ltr(id)}  ${persianNumber(earned)} از ${persianNumber(points)}`,
  call: (name, location) => (location ? `${ltr(name)} در ${ltr(location)}` : ltr(name)),
  why: (why) => `چرا نادرست است: ${why}`,
  advice: (remark) => `توصیه: ${remark}`,
  score: (score, max) => `نمره: ${persianNumber(score)} از ${persianNumber(max)}`,
  checkedIn: (seconds) =>
    `آزمون‌ها ${persianNumber(Math.round(seconds * 10) / 10)} ثانیه طول کشید.`,
  workspaceCourse: (file) =>
    `این پروژه فایل درس خودش را دارد. برای نمره‌بندی آن درس ${ltr(`--course ${file}`)} را اضافه کنید.`,

  phaseStates: { current: 'فاز کنونی', saved: 'ذخیره‌شده', new: 'شروع نشده' },
  zipWritten: 'فایل زیپ ساخته شده',
  phaseSaved: (id) =>
    `فایل‌های فاز ${ltr(id)} ذخیره شدند. با برگشتن به آن فاز، آن‌ها را پس می‌گیرید.`,
  phaseBackedUp:
    'فایل‌های جایگزین‌شده در پنجره‌ی آزمایشگاه، در بخش «تغییرات» زیر «پشتیبان‌ها» هستند.',
  needsFolder: (source) => `${ltr(source)} پوشه‌ای با یک پروژه‌ی کامل xv6 نیست.`,
  needsPhase: `همراه ${ltr('--start')} شناسه‌ی یک فاز را هم بدهید.`,

  serving: `xv6 Lab در حال اجراست. این آدرس را در مرورگر باز کنید؛ برای پایان ${ltr('Ctrl-C')} را بزنید.`,
  noBrowser: 'مرورگری باز نشد.',

  typeCode: 'رمز مراقب را بنویسید و Enter را بزنید. رمز نمایش داده نمی‌شود.',
  noPolicy: (file) => `این رایانه فایل سیاست ندارد. برای تعیین سیاست، ${ltr(file)} را بسازید.`,
  policy: (file, rehearsal) =>
    `سیاست: ${ltr(file)}${rehearsal ? ` (امتحان آزمایشی، با ${ltr('XV6LAB_POLICY')})` : ''}`,
  course: (file) => `درس: ${file === undefined ? 'درس خود آزمایشگاه' : ltr(file)}`,
  exam: ({ title, assignment, folder, deadline, minutes, hints, checks, answers }) =>
    [
      `امتحان: ${isolated(title)}`,
      assignment !== undefined && `تمرین: ${ltr(assignment)}`,
      `پوشه: ${ltr(folder)}`,
      deadline !== undefined && `مهلت: ${new Date(deadline).toLocaleString('fa')}`,
      minutes !== undefined && `وقت هر شرکت‌کننده: ${persianNumber(minutes)} دقیقه`,
      `راهنمایی‌ها: ${persianNumber(hints)}؛ آزمون‌ها: ${onOrOff(checks)}؛ پاسخ‌ها: ${onOrOff(answers)}`,
    ]
      .filter(Boolean)
      .join('\n'),
  attempt: (ids, over) =>
    `شرکت‌کننده: ${ids.map(ltr).join(' و ')} (${over ? 'تمام شده' : 'در حال امتحان'})`,

  built: (seconds, toolchain, reason) =>
    `پروژه در ${persianNumber(Number(seconds.toFixed(1)))} ثانیه با زنجیره‌ابزار ${ltr(toolchain)} ساخته شد. ${reason}`,
  buildFailed: (toolchain, reason) =>
    `ساخت شکست خورد؛ خطاهای بالا را ببینید. زنجیره‌ابزار ${ltr(toolchain)} به کار رفت. ${reason}`,
  listingsWritten: (folder) =>
    `فهرست‌های ${ltr('.asm')} و ${ltr('.sym')} در ${ltr(folder)} نوشته شدند.`,
  restBuilds: (flags) =>
    `باقی پروژه ساخته می‌شود. برای ادامه بدون بخش‌های ناموفق، این را بیفزایید: ${ltr(flags)}`,

  waitingForGdb: (address, kernel) =>
    `در انتظار GDB روی ${ltr(address)}. نمادهای هسته در این فایل است: ${ltr(kernel)}`,
  howToQuit: `برای خروج ${ltr('Ctrl-C')} را بزنید، یا ${ltr('Ctrl-A')} و سپس X را.`,
  crashed: (hart, message) => `هسته روی هارت ${hart} از کار افتاد: ${isolated(message)}`,
  timedOut: (seconds) => `زمان اجرا پس از ${persianNumber(seconds)} ثانیه تمام شد.`,
  stuck: 'ماشین گیر کرده است: همه‌ی هارت‌ها منتظرند و هیچ وقفه‌ای نمی‌تواند برسد.',
  guestFailed: (code) => `برنامه‌ی درون ماشین شکست را با کد ${code} گزارش داد.`,
};
