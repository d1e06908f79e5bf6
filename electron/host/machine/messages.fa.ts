import { isolated, ltr } from '../../protocol/language.ts';
import type { english } from './messages.en.ts';

export const persian: typeof english = {
  notBooted: 'هیچ ماشینی راه‌اندازی نشده است. اول «اجرا» را بزنید.',
  cannotReplay: (title, cause) => `بازپخش «${isolated(title)}» ممکن نیست. ${isolated(cause)}`,
  building: 'هنگام ساخت نمی‌توان ماشین را جلو یا عقب برد.',
  gone: 'این ماشین دیگر وجود ندارد: ماشین دیگری راه‌اندازی شده، یا پوشه‌اش بسته شده است.',

  theKernel: 'هسته',
  unreadableKernel: (label, cause) => `${isolated(label)}: ${cause}`,
  nothingToLoad: 'هسته چیزی برای بارگذاری ندارد.',
  linkedOutsideRam: (from, to, ramFrom, ramTo) =>
    `هسته برای آدرس‌های ${ltr(from)} تا ${ltr(to)} لینک شده، ولی حافظه‌ی فیزیکی از ${ltr(ramFrom)} تا ${ltr(ramTo)} است.`,
};
