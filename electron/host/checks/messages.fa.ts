import { persianNumber } from '../../protocol/digits.ts';
import { isolated, ltr } from '../../protocol/language.ts';
import type { english } from './messages.en.ts';

export const persian: typeof english = {
  noReplay: (id) =>
    `از آزمون ${ltr(id)} اجرای ناموفقی برای بازپخش ذخیره نشده است. آزمون را دوباره اجرا کنید.`,
  checkId: (id) => `آزمون ${ltr(id)}`,
  checkTitle: (title) => `آزمون «${title}»`,
  causes: 'آنچه باید درست شود',
  costs: (ids, points) =>
    `آزمون‌های ازدست‌رفته: ${ltr(ids.join(', '))} (${persianNumber(points)} نمره).`,
  earlierPhase: 'این اشتباه در کدِ یکی از فازهای قبلی است.',
  undecided: (ids) =>
    `آزمایشگاه نتوانست درباره‌ی ${ltr(ids.join(', '))} داوری کند. نمره‌ی آن‌ها در جمع نیامده است و باید کسی آن‌ها را بررسی کند.`,
  hidden: 'این آزمون در نسخه‌ی دانشجویان نیست.',
  withheld: (count) =>
    `این نسخه‌ی دانشجوییِ تمرین است. هنگام نمره‌دهی ${persianNumber(count)} آزمون پنهان هم اجرا می‌شود.`,
  endedEarly: 'آزمون‌ها پیش از رسیدن آخرین نتیجه پایان یافتند.',
  programsDoNotBuild: (output) => `برنامه‌های خودِ آزمون‌ها ساخته نمی‌شوند: ${isolated(output)}`,
  unknownFailure:
    'برنامه‌ی خودِ آزمون شکست خورد و علت شناخته‌شده‌ای نگفت: یا حافظه‌ی خودش بیش از حد خراب شده است، یا آن علت در بخش failures تمرین نیامده است.',
  value: ltr,
  hint: (level, text) => `راهنمایی ${persianNumber(level)}: ${text}`,
  atAddress: (address) => ` (در آدرس ${ltr(address)})`,
};
