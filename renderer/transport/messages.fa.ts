import type { english } from './messages.en.ts';

export const persian: typeof english = {
  noAnswer: 'آزمایشگاه پاسخ نمی‌دهد. نشانی‌ای را که چاپ کرده است باز کنید.',
};
