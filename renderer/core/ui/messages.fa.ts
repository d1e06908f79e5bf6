import type { english } from './messages.en.ts';

export const persian: typeof english = {
  cancel: 'لغو',
  close: 'بستن',
  dismiss: 'بستن پیام',
  notifications: 'اعلان‌ها',
  allTabs: (strip) => `همه‌ی زبانه‌ها: ${strip}`,
  comma: '، ',
  kibibytes: 'کیلوبایت',
  mebibytes: 'مگابایت',
  justNow: 'همین حالا',
  dateAndTime: (date, time) => `${date}، ساعت ${time}`,

  browse: 'انتخاب…',
};
