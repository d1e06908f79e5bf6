import { formatCount } from '../core/ui/format.ts';
import { quoted } from '../core/ui/prose.tsx';
import type { english } from './messages.en.ts';

export const persian: typeof english = {
  controls: 'ماشین',
  run: 'اجرا',
  runHint: 'ذخیره، ساخت و راه‌اندازی',
  pause: 'مکث',
  resume: 'ادامه',
  harts: 'هارت‌ها',
  hartsHint:
    'تعداد هارت‌های (پردازنده‌های) ماشین. تغییر آن از اجرا یا راه‌اندازی بعدی اعمال می‌شود.',
  hartsFromTree: 'هارت‌ها: طبق Makefile',
  hartCount: (count) => `${formatCount(count)} هارت`,
  states: {
    stopped: 'متوقف',
    building: 'در حال ساخت',
    running: 'در حال اجرا',
    paused: 'در مکث',
    crashed: 'از کار افتاده',
  },
  hardware: (harts, memory) => `${formatCount(harts)} هارت، ${memory}`,
  failed: (reason) => `شبیه‌ساز متوقف شد. ${quoted(reason)}`,
  backtrace: 'ردّ پشته',
  calls: 'فراخوانی‌ها، از درونی‌ترین',
  explainCrash: 'چرا از کار افتاد؟',
  noCrash: 'هسته از کار نیفتاده است',
  noCrashHint:
    'پس از panic یا تله‌ای در هسته، فراخوانی‌هایی که به آن رسیده‌اند اینجا فهرست می‌شوند.',
  crashedOn: (hart) => `روی هارت ${hart}`,
  noCalls: 'پشته خوانده نشد',
  unknownFunction: 'تابع ناشناخته',
};
