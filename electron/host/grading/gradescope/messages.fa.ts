import { persianNumber } from '../../../protocol/digits.ts';
import type { english } from './messages.en.ts';

export const persian: typeof english = {
  score: (score, maxScore) =>
    `نمره‌ی آزمون‌ها ${persianNumber(score)} از ${persianNumber(maxScore)} است.`,
  needsStaff: (title) => `${title} (نمره‌ی آن را کادر درس می‌دهد)`,
  couldNotTell: 'آزمایشگاه نتوانست درستی این بخش را تشخیص دهد. این به معنی اشتباه در کار شما نیست.',
  notFinal: (points) =>
    `این نمره نهایی نیست. آزمایشگاه نتوانست درباره‌ی ${persianNumber(points)} نمره تصمیم بگیرد، و کادر درس باید آن را دستی بدهد.`,
  advice: (text) => `توصیه: ${text}`,
};
