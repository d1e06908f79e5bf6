import { ltr } from '../../electron/protocol/language.ts';
import type { english } from './messages.en.ts';

export const persian: typeof english = {
  definition: 'رفتن به تعریف',
  references: 'یافتن ارجاع‌ها',
  back: 'بازگشت',
  noDefinition: (name) => `در این پروژه تعریفی برای ${ltr(name)} نیست.`,
};
