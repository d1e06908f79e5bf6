import { persianNumber as number } from '../../protocol/digits.ts';
import { ltr } from '../../protocol/language.ts';
import type { english } from './messages.en.ts';

export const persian: typeof english = {
  noFile: (file) => `راه‌حل فایلی متنی به نام ${ltr(file)} ندارد`,
  notOnce: (file, times) =>
    `این متن باید دقیقاً یک بار در ${ltr(file)} بیاید، ولی ${number(times)} بار آمده است`,
  noChange: 'این ویرایش چیزی را عوض نمی‌کند',
  repeatedId: (id) => `شناسه‌ی ${ltr(id)} پیش‌تر به کار رفته است`,
  unknownStep: (id, known) => `گامی به نام ${ltr(id)} نیست. گام‌ها این‌ها هستند: ${ltr(known)}.`,

  deadLink: (step, address) =>
    `پیوند ${ltr(address)} در ${ltr(step)} نه در هسته‌ی آغازین به جایی می‌رسد و نه در راه‌حل.`,
  hiddenInHandout: (step, id) =>
    `در ${ltr(step)} آزمون پنهان ${ltr(id)} آمده است، که در نسخه‌ی دانشجویان نیست.`,
  unlistedFailure: (file, name) =>
    `برنامه‌ی ${ltr(file)} ممکن است با ${ltr(name)} شکست بخورد، که در بخش failures از ${ltr('assignment.json')} نیامده است.`,
  untranslated: (step) => `گام ${ltr(step)} در زبان دیگر گامی هم‌نام ندارد.`,
  unmadeMark: (mark) =>
    `نشانه‌ی ${ltr(mark)} در بخش events آمده است، ولی هیچ برنامه‌ای آن را نمی‌گذارد.`,
  noFunction: (names) =>
    `${ltr('assignment.json')} به ${ltr(names)} اشاره می‌کند، ولی راه‌حل چنین تابعی ندارد.`,
  otherName: (own, other) =>
    `نام پوشه همان شناسه‌ی تمرین است، پس در تحویلی‌ها ${ltr(other)} می‌آید، نه ${ltr(own)}. نام این نسخه را ${ltr(own)} بگذارید، یا در فایل‌های درس به هر دو یک ${ltr('"id"')} بدهید.`,
  textsResolve: 'همه‌ی پیوندها و تصویرها درست‌اند و هر شکست پیام خودش را دارد.',

  scores: (score, max) => `نمره‌اش ${number(score)} از ${number(max)} است.`,
  notPassed: (id, reason) => `آزمون ${ltr(id)} موفق نشد: ${reason}`,
  starterPasses: 'هسته‌ی آغازین نمره‌ی کامل می‌گیرد، پس آزمون‌ها چیزی نمی‌خواهند.',
  starterBroken: (reason) => `هسته‌ی آغازین باید ساخته و راه‌اندازی شود. ${reason}`,
  caught: (check, reason) => `آزمون ${ltr(check)}: ${reason}`,
  notCaught: (check) => `آزمون ${ltr(check)} با وجود این اشتباه موفق می‌شود.`,
  notRun: (check, reason) => `آزمون ${ltr(check)} اجرا نشد، پس ناموفق هم نشد: ${reason}`,
  breaksMore: (check, reason) => `این اشتباه زودتر آزمون ${ltr(check)} را ناموفق می‌کند: ${reason}`,
  misplaced: (wanted, found, reason) =>
    `آزمایشگاه باید ${ltr(wanted)} را نشان دهد، ولی ${found === null ? 'هیچ تابعی را نشان نمی‌دهد' : `${ltr(found)} را نشان می‌دهد`}: ${reason}`,

  verdict: (holds) => (holds ? 'موفق' : 'ناموفق'),
  uncovered: (ids) => `هیچ اشتباهی در فهرست، این آزمون‌ها را نمی‌آزماید: ${ltr(ids)}.`,
  proved: (steps) => `درستی تمرین در ${number(steps)} گام ثابت شد.`,
  partlyProved: 'گام‌های خواسته‌شده موفق بودند.',
  unproved: (failed, steps) => `از ${number(steps)} گام، ${number(failed)} گام ناموفق بود.`,
  insideAssignment: 'خروجی را در پوشه‌ای بیرون از پوشه‌ی خودِ تمرین بنویسید.',
};
