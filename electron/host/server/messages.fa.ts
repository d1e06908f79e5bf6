import { ltr } from '../../protocol/language.ts';
import type { english } from './messages.en.ts';

export const persian: typeof english = {
  wholeAddress: 'آدرسی را که xv6 Lab چاپ کرده است، به‌طور کامل باز کنید.',
  notFound: 'پیدا نشد.',
  portInUse: (port) =>
    `درگاه ${port} در حال استفاده است. با ${ltr('--port')} درگاه دیگری انتخاب کنید.`,
  portUnusable: (port) =>
    `از درگاه ${port} نمی‌توان استفاده کرد. با ${ltr('--port')} درگاه دیگری انتخاب کنید.`,
};
