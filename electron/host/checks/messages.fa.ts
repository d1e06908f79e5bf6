import { isolated, ltr } from '../../protocol/language.ts';
import type { english } from './messages.en.ts';

export const persian: typeof english = {
  noReplay: (id) => `هیچ شکستی از آزمون ${ltr(id)} نگه داشته نشده است. آزمون را دوباره اجرا کنید.`,
  endedEarly: 'آزمون‌ها پیش از رسیدن آخرین نتیجه پایان یافتند.',
  programsDoNotBuild: (output) => `برنامه‌های خودِ آزمون‌ها ساخته نمی‌شوند: ${isolated(output)}`,
};
