import { ltr } from '../../electron/protocol/language.ts';
import { formatCount } from '../core/ui/format.ts';
import type { english } from './messages.en.ts';

export const persian: typeof english = {
  title: 'جستجو',
  field: 'جستجو در فایل‌ها',
  matchCase: 'حساس به بزرگی و کوچکی حروف',
  wholeWord: 'فقط واژه‌ی کامل',
  results: 'نتیجه‌های جستجو',
  emptyTitle: 'جستجو در همه‌ی فایل‌ها',
  emptyHint: `مثلاً ${ltr('PTE_W')}، ${ltr('kfree')} یا ${ltr('uvmcopy')} را بجویید.`,
  definitions: (count, files) => `${formatCount(count)} تعریف در ${formatCount(files)} فایل`,
  references: (count, files) => `${formatCount(count)} ارجاع در ${formatCount(files)} فایل`,
  nothing: 'چیزی پیدا نشد',
  summary: (matches, files, truncated) =>
    `${formatCount(matches)} مورد${truncated ? ' نخست' : ''} در ${formatCount(files)} فایل`,
};
