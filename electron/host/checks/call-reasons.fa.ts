/** The reasons for verdicts on added system calls and on the student's tests of them, in Persian. */
import { persianNumber as number } from '../../protocol/digits.ts';
import { ltr } from '../../protocol/language.ts';
import { address, list } from '../explain/sentence-parts.fa.ts';
import type { callReasons as english } from './call-reasons.en.ts';

const code = (value: number | bigint): string => ltr(`${value}`);

const TRUTHS = {
  uptime: (value: number) => `ماشین ${number(value)} ثانیه روشن بوده است`,
  totalram: (value: number) => `هسته ${number(value)} بایت حافظه دارد`,
  freeram: (value: number) => `${number(value)} بایت آزاد بود`,
  procs: (value: number) => `${number(value)} پردازه وجود داشت`,
};

export const callReasons: typeof english = {
  'needs-schedule': () => 'پردازه‌های این هسته، حالت‌هایشان، swtch یا ticks شناخته نشد.',
  'needs-free-list': () => 'فهرست قاب‌های آزاد هسته پیدا نشد.',
  'needs-structure': ({ members }) => `ساختار یکتایی با عضوهای ${list(members.map(ltr))} پیدا نشد.`,
  'other-call-name': ({ name, names }) =>
    `هسته فراخوانی سیستمی ${ltr(name)} را ندارد، ولی ${list(names.map(ltr))} را دارد. نامی را به کار ببرید که در صورت تمرین آمده تا آزمایشگاه بتواند آن را بیازماید.`,
  'wrong-age': ({ pid, result, age }) =>
    `فراخوانی ${ltr(`getProcTick(${pid})`)} مقدار ${code(result)} را برگرداند، اما آن پردازه ${number(age)} تیک پیش‌تر ساخته شده بود.`,
  'age-of-nobody': ({ pid, result }) =>
    `فراخوانی ${ltr(`getProcTick(${pid})`)} مقدار ${code(result)} را برگرداند، اما چنین پردازه‌ای وجود ندارد. باید ${code(-1)} را برگرداند.${pid === 0 ? ' شناسه‌ی خانه‌های خالی جدول 0 است.' : ''}`,
  'wrong-info': ({ field, name, value, expected }) =>
    `فراخوانی sysinfo در ${ltr(name)} مقدار ${code(value)} را نوشت، اما ${TRUTHS[field](expected)}.`,
  'with-less-memory': ({ megabytes }) =>
    `آزمایشگاه هسته‌ی شما را دوباره ساخت و PHYSTOP را برای ${number(megabytes)} مگابایت تنظیم کرد.`,
  'member-unwritten': ({ name }) =>
    `این فراخوانی ${ltr(name)} را در ساختار برنامه ننوشت. آدرس و اندازه‌ی کپی را بررسی کنید.`,
  'wrote-past': ({ extra, size }) =>
    `ساختار ${number(size)} بایت است، اما این فراخوانی ${number(extra)} بایت پس از پایان آن هم نوشت.`,
  'good-pointer-refused': ({ result }) =>
    `فراخوانی sysinfo ساختار را پر کرد، اما ${code(result)} را برگرداند. باید 0 را برگرداند.`,
  'bad-pointer-accepted': (facts) =>
    `فراخوانی sysinfo برای آدرس ${address(facts.address)} مقدار ${code(facts.result)} را برگرداند، با آنکه ساختار آنجا در حافظه‌ی برنامه جا نمی‌گیرد. باید ${code(-1)} را برگرداند.`,
  'time-never-set': ({ field }) =>
    `این مقدار از ${ltr(field)} می‌آید، که برای این پردازه هرگز مقداردهی نشد.`,
  'time-set-here': ({ field }) =>
    `این مقدار از ${ltr(field)} می‌آید، که با مقداری نادرست یا در لحظه‌ای نادرست مقداردهی شد.`,
  'time-not-cleared': ({ field }) => `مقدار ${ltr(field)} در آغاز کار پردازه صفر نبود.`,
  'time-counted-often': ({ field }) =>
    `مقدار ${ltr(field)} در یک تیک بیش از یک بار زیاد شد. هر هارت وقفه‌ی تایمر می‌گیرد، اما فقط یکی زمان را نگه می‌دارد.`,
  'time-counted-late': ({ field }) =>
    `مقدار ${ltr(field)} وقتی شمرده شد که تیک پردازه را بیدار کرده بود و دیگر در خواب دیده نمی‌شد.`,
  'time-counted-here': ({ field }) => `این مقدار از ${ltr(field)} می‌آید، که نادرست شمرده شد.`,
  'time-never-counted': ({ field }) => `این مقدار از ${ltr(field)} می‌آید، که هرگز زیاد نشد.`,
  'own-program-ran': ({ command, children }) =>
    `آزمایشگاه ${ltr(command)} را اجرا کرد${children > 0 ? `، که ${number(children)} بار fork کرد` : ''}. داوری درباره‌ی خروجی آن با نمره‌دهنده است.`,
  'own-program-long': ({ command }) =>
    `اجرای ${ltr(command)} طول می‌کشد و آزمایشگاه منتظر پایانش نماند.`,
  'own-program-idle': ({ command }) =>
    `برنامه‌ی ${ltr(command)} بی‌آنکه تستش را انجام دهد تمام شد. کاری کنید که بدون آرگومان کار کند و با وضعیت 0 خارج شود.`,
  'own-program-few': ({ command, forked, children }) =>
    `برنامه‌ی ${ltr(command)} فقط ${number(forked)} بار fork کرد. باید ${number(children)} فرزند داشته باشد.`,
  'own-program-silent': ({ command }) =>
    `برنامه‌ی ${ltr(command)} بی‌آنکه زمان‌های فرزندانش را بپرسد و چاپ کند تمام شد.`,
  'no-own-program': ({ name, forks }) =>
    `هیچ برنامه‌ای از شما روی دیسک نیست که ${forks ? 'fork کند و ' : ''}${ltr(name)} را فراخوانی کند. یکی بنویسید و آن را به UPROGS در Makefile اضافه کنید.`,
};
