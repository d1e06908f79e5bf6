import { persianNumber } from '../../../protocol/digits.ts';
import { ltr } from '../../../protocol/language.ts';
import type { english } from './messages.en.ts';

export const persian: typeof english = {
  heading: (title, isInformation) => `${isInformation ? 'نکته' : 'خطا'}: ${title}`,
  why: 'چرا نادرست است:',
  stack: 'پشته‌ی فراخوانی',
  hint: (level) => `راهنمایی ${persianNumber(level)}:`,
  howToDebug: `برای اشکال‌زدایی آن لحظه، دوباره با ${ltr('--record run.xv6run')} اجرا کنید و فایل را در پنجره باز کنید.`,
  recorded: (file) => `این اجرا در ${ltr(file)} ضبط شد. برای اشکال‌زدایی، آن را در پنجره باز کنید.`,
  hung: 'اجرا پایان یافت، چون گیر کرده است.',
  blind: {
    hangs:
      'گیرکردن پردازه‌های خوابیده پایش نمی‌شود: آزمایشگاه نفهمید این هسته پردازه‌ها، وضعیت و کانال آن‌ها را چطور نگه می‌دارد.',
    races:
      'رقابت‌ها و ترتیب قفل‌ها پایش نمی‌شود: آزمایشگاه پردازه‌ها یا acquire این هسته را نشناخت.',
  },

  hartIdle: (hart) => `هارت ${hart} در زمان‌بند بیکار است`,
  hartInProgram: (hart, process) => `هارت ${hart} برنامه‌ی ${process} را اجرا می‌کند`,
  hartInKernel: (hart, process) => `هارت ${hart} هسته را برای ${process} اجرا می‌کند`,
  hartAlone: (hart) => `هارت ${hart} هسته را بدون پردازه اجرا می‌کند`,
  hartSpins: (hart, lock) => `هارت ${hart} منتظر قفل ${ltr(lock)} می‌چرخد`,
  processIs: (process, state) => `${process} در وضعیت ${ltr(state)} است`,
  sleepsOn: (process, channel) => `${process} روی ${ltr(channel)} خوابیده است`,
  waitsFor: {
    input: (process) => `${process} منتظر ورودی کنسول است`,
    time: (process) => `${process} منتظر ساعت است`,
    child: (process) => `${process} منتظر یک فرزند است`,
    pipe: (process) => `${process} منتظر یک لوله است`,
    log: (process) => `${process} در begin_op منتظر جای خالی در log است`,
    disk: (process) => `${process} منتظر دیسک است`,
  },
};
