/** Every topic in Persian, and how a finding's cause and its parties make one text. */
import type { Party, Role } from '../../../../emulator/rules/bug-facts.ts';
import type { Finding } from '../../../../emulator/rules/findings.ts';
import { isolated, ltr } from '../../../protocol/language.ts';
import { placeOf, sentencesOf, type KindCatalogue } from '../catalogue.ts';
import { describeCrash } from '../crashes.ts';
import { FINDINGS, PAGES } from '../findings.fa.ts';
import { crashes } from '../inspector.fa.ts';
import { address, processName, sourceSentence } from '../sentence-parts.fa.ts';
import { CAUSES } from './crashes.fa.ts';
import { HANGS } from './hangs.fa.ts';
import { OTHERS } from './others.fa.ts';
import type { english } from './summary.en.ts';

const ROLES: Record<Role, (who: string, subject: string) => string> = {
  stopped: () => 'محل توقف هسته',
  accessed: () => 'محل دسترسی',
  'set-value': (_, variable) => `محل مقداردهی ${variable}`.trim(),
  overwrote: () => 'محل نوشتن',
  'grew-stack': () => 'محل بزرگ‌شدن پشته',
  allocated: () => 'محل تخصیص صفحه',
  freed: () => 'محل آزادشدن صفحه',
  mapped: () => 'محل نخستین نگاشت صفحه',
  unmapped: () => 'جایی که نگاشت صفحه قبلاً برداشته شد',
  'changed-mapping': () => 'محل تغییر نگاشت',
  'grew-process': () => 'محل افزایش اندازه‌ی پردازه',
  'took-lock': (_, lock) => `محل گرفتن قفل ${lock}`,
  'released-lock': (_, lock) => `محل آخرین رهاکردن قفل ${lock}`,
  'disabled-interrupts': () => 'محل خاموش‌شدن وقفه‌ها',
  'enabled-interrupts': () => 'محل روشن‌شدن وقفه‌ها',
  waits: (who, lock) => `جایی که ${who} قفل ${lock} را می‌خواهد`,
  sleeps: (who) => `محل خوابیدن ${who}`,
  loops: () => 'محل حلقه',
  'changed-condition': () => 'محل تغییر شرط',
  'passed-over': () => 'جایی که زمان‌بند از آن می‌گذرد',
  'set-state': () => 'محل آخرین تغییر وضعیت آن',
  read: (who) => `جایی که ${who} آن را می‌خواند`,
  wrote: (who) => `جایی که ${who} در آن می‌نویسد`,
  called: () => 'فراخوانی‌ای که به توقف انجامید',
  'began-transaction': () => 'محل فراخوانی begin_op',
  'kept-lock': (_, lock) => `جایی که زمان‌بند پس از تعویض ${lock} را رها نکرد`,
  idles: () => 'جایی که هارت‌ها بیکارند',
  killed: () => 'جایی که کشته‌شده علامت خورد',
  failed: () => 'محل شکست فراخوانی',
  'wrote-file': (who) => `جایی که ${who} بلوک تازه خواست`,
  'kept-frame': () => 'شرطی که نگذاشت آخرین قاب به فهرست برسد',
  'filled-list': () => 'جایی که فهرست باید پر می‌شد',
  program: (who) => `محل اجرای ${who}`,
};

function label({ role, process, hart, subject = '', holding }: Party): string {
  const text = ROLES[role](
    process ? processName(process) : `هارت ${hart}`,
    subject && ltr(subject),
  );
  return holding ? `${text} با ${ltr(holding)} در دست` : text;
}

const { panic }: KindCatalogue<'panic'> = {
  panic: {
    title: 'هسته از کار افتاد',
    summary: ({ facts, fault, outOfMemory, diagnosis }) => {
      const { message, cause } = describeCrash(facts, crashes);
      const trap = cause && diagnosis.cause === 'unknown' ? ` (${cause})` : '';
      const handling = fault
        ? ` برنامه در آدرس ${address(fault.address)} دچار نقص صفحه شده بود؛ این آدرس ${PAGES[fault.page]}.`
        : '';
      const memory = outOfMemory ? ' حافظه‌ای نمانده بود، پس kalloc مقدار 0 برمی‌گرداند.' : '';
      return `هسته با پیام «${isolated(message)}» از کار افتاد${trap}.${handling}${memory}`;
    },
    why: 'هر panic کل ماشین را متوقف می‌کند. پس از راه‌اندازی هسته، هیچ کارِ یک برنامه و هیچ کمبود حافظه‌ای نباید به آن بینجامد.',
    hints: [
      'درست پیش از panic کدام شرط برقرار نیست، و چه انتظاری دارد؟',
      'در پشته‌ی فراخوانی دنبال خطی بگردید که خودتان نوشته‌اید، و ببینید چه می‌فرستد. اگر چنین خطی نیست، ببینید کدام تغییر شما پیش‌تر اجرا شده است.',
      'به این لحظه بروید و مقدارهای آن شرط را ببینید. سپس تا جایی که مقدار نادرست نوشته شد به عقب برگردید.',
    ],
  },
};

const topics = { ...FINDINGS, ...CAUSES, ...HANGS, ...OTHERS, panic };

function summary(finding: Finding): string {
  const places = finding.parties.map((each) => sourceSentence(label(each), placeOf(each)).trim());
  return sentencesOf(topics, finding, places).join(' ');
}

export const persian: typeof english = { topics, label, summary };
