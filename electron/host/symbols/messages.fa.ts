import { ltr } from '../../protocol/language.ts';
import type { english } from './messages.en.ts';

export const persian: typeof english = {
  tooLarge: (file) => `فایل ${ltr(file)} بزرگ‌تر از آن است که نمادهایش فهرست شود.`,
};
