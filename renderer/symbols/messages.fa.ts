import { ltr } from '../../electron/protocol/language.ts';
import type { english } from './messages.en.ts';

export const persian: typeof english = {
  fileSymbols: 'رفتن به نماد در این فایل',
  treeSymbols: 'رفتن به نماد در همه‌ی فایل‌ها',
  symbols: { hint: 'بخشی از نام نماد', list: 'نمادهای پیداشده', empty: 'نمادی با چنین نامی نیست' },
  noDefinition: (name) => `در این پروژه تعریفی برای ${ltr(name)} نیست.`,
};
