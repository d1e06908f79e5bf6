/** The reasons for verdicts, in Persian. */
import { crashes } from '../explain/inspector.fa.ts';
import { FRAME_BYTES } from '../../../emulator/view.ts';
import { isolated, ltr } from '../../protocol/language.ts';
import { persianNumber as number } from '../../protocol/digits.ts';
import { callReasons } from './call-reasons.fa.ts';
import { scheduleReasons } from './schedule-reasons.fa.ts';
import type { english } from './reasons.en.ts';
import { persian as findings } from '../explain/bugs/summary.fa.ts';
import { countersText, flagText } from '../explain/discovery.fa.ts';
import {
  address,
  sourceSentence,
  DURING,
  list,
  processName,
} from '../explain/sentence-parts.fa.ts';

const LIMITS = {
  instructions: 'مدت‌ها پس از آنکه کار باید تمام می‌شد، هسته هنوز مشغول بود.',
  time: 'دو دقیقه به ساعت خودِ ماشین هیچ اتفاقی نیفتاد: هسته گیر کرده است.',
  console: 'هسته بیش از ۲ مگابایت چاپ کرد. پیام‌هایی را که برای هر صفحه چاپ می‌کند بردارید.',
  stuck: 'همه‌ی هارت‌ها گیر کرده‌اند و هیچ وقفه‌ای هم نمی‌تواند برسد.',
};

const SOFTWARE_BITS = 'بیت‌های 8 و 9 برای نرم‌افزار کنار گذاشته شده‌اند.';

function share(pages: number, total: number): string {
  const megabytes = Math.round((pages * FRAME_BYTES) / 2 ** 20);
  return `${number(pages)} صفحه (${number(megabytes)} مگابایت، ${number(Math.round((100 * pages) / total))}٪ حافظه)`;
}

const theProgram = (name: string): string => `برنامه‌ی ${ltr(name)}`;

const DISOBEYS = {
  freed: 'تابع kfree قاب را بی‌توجه به شمارنده‌اش آزاد می‌کند',
  overwritten: 'تابع kfree قابی را که هنوز مالک دارد با داده‌ی بی‌معنا پر می‌کند',
  'not-lowered': 'تابع kfree قابی را که دو مالک دارد نگه می‌دارد، ولی شمارنده‌اش را یکی کم نمی‌کند',
};

type FactsOf<Key extends keyof typeof english> = Parameters<(typeof english)[Key]>[0];

const EVENTS: Record<string, string> = {
  'page-fault': 'نقص صفحه',
  'load-fault': 'نقص صفحه هنگام خواندن',
  'store-fault': 'نقص صفحه هنگام نوشتن',
  allocation: 'تخصیص قاب',
  free: 'آزادسازی قاب',
  copy: 'کپی صفحه',
  'system-call': 'فراخوانی سیستمی',
  'context-switch': 'تعویض زمینه',
  preemption: 'پس‌گیری پردازنده',
};

function eventName(event: string): string {
  const [kind, name] = event.split(/:(.*)/);
  return EVENTS[event] ?? `${kind === 'call' ? 'فراخوانی' : 'نشانه‌ی'} ${ltr(name)}`;
}

const quoted = (text: string): string => ltr(JSON.stringify(text));
const theCommand = (command: string): string => `فرمان ${quoted(command)}`;

function patternName({ text = '', line, regex }: FactsOf<'output-lacks'>['pattern']): string {
  if (regex !== undefined) return `متنی مطابق ${ltr(`/${regex}/`)}`;
  return line === undefined ? `${quoted(text)} را` : `خط ${quoted(line)} را`;
}

const lineName = ({ function: name, file, line }: FactsOf<'look-at'>['location']): string =>
  ltr(`${name ?? '?'} (${file}${line ? `:${line}` : ''})`);
const killedFor = ({ process, virtualAddress }: FactsOf<'write-refused'>['fault']): string =>
  `${processName(process)} در صفحه‌ی COW خودش در آدرس ${address(virtualAddress)} نوشت و کشته شد`;

export const persian: typeof english = {
  ...callReasons,
  ...scheduleReasons,
  finding: ({ finding }) => findings.summary(finding),
  later: () => 'پس از آن، این هم رخ داد:',
  also: () => 'اشتباه دیگری هم هست:',
  'look-at': ({ location }) => `اینجا را ببینید: ${lineName(location)}.`,
  'earlier-phase': () => 'این اشتباه در کدِ یکی از فازهای قبلی است، نه در کدِ این تمرین.',
  blocked: ({ by }) =>
    `به دلیل اشتباهی که ${by} گزارش می‌کند، این بخش آزموده نشد. اول آن را درست کنید.`,
  'needs-check': ({ id }) => `این آزمون فقط پس از موفق شدن ${id} اجرا می‌شود.`,
  partly: ({ passed, parts }) =>
    `از ${number(parts)} بخش این آزمون، ${number(passed)} بخش موفق بود و سهم خود را از نمره گرفت.`,
  'no-call': ({ name }) =>
    `هسته فراخوانی سیستمی ${ltr(name)} را ندارد. ${ltr(`SYS_${name}`)} را در ${ltr('kernel/syscall.h')} تعریف کنید و تابعش را در جدولِ ${ltr('kernel/syscall.c')} بگذارید.`,
  'call-unlisted': ({ name, number: call, table }) =>
    `فراخوانی سیستمی ${ltr(name)} شماره‌ی ${call} را دارد، ولی جدول ${table ? lineName(table) : 'syscalls'} برای این شماره تابعی ندارد.`,
  'charged-elsewhere': ({ by }) =>
    `اشتباهی که ${by} گزارش می‌کند اینجا هم دیده می‌شود، ولی نمره‌اش فقط همان‌جا کم می‌شود.`,
  'code-kept-from-stores': () => 'نوشتن روی کد رد شد، و هیچ صفحه‌ای مجوز تازه‌ای نگرفت.',
  'no-leak-seen': () => 'در بخش‌هایی از آزمون که به پایان رسیدند، همه‌ی قاب‌ها آزاد شدند.',
  'cannot-tell': () => 'آزمایشگاه نمی‌تواند داوری کند. این به حساب اشتباه شما گذاشته نمی‌شود.',
  'write-unhandled': ({ fault, decided }) =>
    `${killedFor(fault)}: ${decided ? lineName(decided) : 'usertrap'} به نقص صفحه هنگام نوشتن (${ltr('scause 15')}) رسیدگی نکرد. باید یک کپی نوشتنی از صفحه به پردازه بدهد.`,
  'write-refused': ({ fault, decided }) =>
    `${killedFor(fault)}، با آنکه صفحه معتبر است و حافظه‌ی آزاد هم بود.${decided ? ` شرطی که نوشتن را رد کرد: ${lineName(decided)}.` : ''}`,
  'killed-after-copy': ({ fault, decided }) =>
    `${killedFor(fault)}، با آنکه صفحه نوشتنی شده بود. مقداری را که تابع رسیدگی برمی‌گرداند با آنچه usertrap شکست می‌داند مقایسه کنید.${decided ? ` اینجا را ببینید: ${lineName(decided)}.` : ''}`,
  'handler-misled': ({ fault, decided, wrongArgument }) =>
    `${killedFor(fault)}: ${decided ? lineName(decided) : 'usertrap'} ${wrongArgument === 'table' ? 'جدول صفحه‌ی همین پردازه را به تابع رسیدگی نداد' : 'آدرسی از همان صفحه را به تابع رسیدگی نداد. آدرس نقص صفحه در stval است'}.`,
  'page-unmarked': ({ fault, where }) =>
    `${killedFor(fault)}، چون صفحه PTE_W را از دست داده ولی پرچم COW ندارد.${sourceSentence('محل نوشتن درایه', where)}`,
  'page-refused': ({ page, decided, wrongArgument }) => {
    const there = decided ? lineName(decided) : 'usertrap';
    const at = address(page.virtualAddress);
    const killed = `${processName(page.process)} ${page.access === 'load' ? `آدرس ${at} را که sbrk به او داده بود خواند` : `در آدرس ${at} که sbrk به او داده بود نوشت`} و کشته شد`;
    if (page.wasHandled)
      return `${killed}، با آنکه صفحه نگاشت شده بود. مقداری را که تابع رسیدگی برمی‌گرداند با آنچه usertrap شکست می‌داند مقایسه کنید: ${there}.`;
    if (wrongArgument)
      return `${killed}: ${there} ${wrongArgument === 'table' ? 'جدول صفحه‌ی همین پردازه' : 'آدرس نقص، یعنی مقدار stval،'} را به تابع رسیدگی نداد.`;
    return `${killed}. این صفحه هنوز قاب ندارد، پس هنگام نقص صفحه (scause برابر ${page.access === 'load' ? 13 : 15}) باید قابی برایش نگاشت شود. اینجا را ببینید: ${there}.`;
  },
  'page-mismapped': ({ page: { virtualAddress, lacks, source } }) => {
    const fault = `برای نقص صفحه در آدرس ${address(virtualAddress)}${source ? `، در ${lineName(source)}` : ''}`;
    return lacks
      ? `${fault} صفحه‌ای بدون ${ltr(`PTE_${lacks}`)} نگاشت شد. پس همان دستور دوباره دچار نقص می‌شود.`
      : `${fault} دو صفحه نگاشت شد، و قابِ دومی برای آن تخصیص داده نشده است. آدرس را به ابتدای صفحه‌اش گرد کنید.`;
  },
  'page-skipped': ({ address: page, location }) =>
    `صفحه‌ی ${address(page)} با آنکه زیر اندازه‌ی پردازه است، هنگام آزاد شدن جدول صفحه هنوز نگاشت داشت. ${lineName(location)} باید پس از صفحه‌ای که قاب ندارد ادامه دهد.`,
  died: () => 'برنامه‌ی خودِ آزمون پیش از پایان کارش کشته شد.',
  asleep: ({ process, operation }) =>
    `همه‌ی پردازه‌ها خواب‌اند: ${processName(process)}${operation ? ` ${DURING[operation]}` : ''} به خواب رفت و چیزی بیدارش نکرد.`,
  poweroff: () => 'هسته ماشین را خاموش کرد.',
  'not-started': () => 'پوسته برنامه‌ای را که نامش وارد شد اجرا نکرد.',
  limit: ({ limit, where }) => LIMITS[limit] + sourceSentence('محل اجرا در آن لحظه', where),

  'event-count': ({ event, count, bound }) =>
    `آزمایشگاه ${number(count)} بار ${eventName(event)} شمرد، ولی ${bound === 0 ? 'هیچ موردی انتظار نداشت' : `${count < bound ? 'دست‌کم' : 'حداکثر'} ${number(bound)} بار انتظار داشت`}.`,
  'event-early': ({ event, before }) =>
    `نخستین ${eventName(event)} پیش از نخستین ${eventName(before)} رخ داد، ولی باید پس از آن بیاید.`,
  'event-absent': ({ event }) => `آزمایشگاه منتظر ${eventName(event)} بود، ولی رخ نداد.`,
  'event-unseen': ({ event }) => `در این هسته نمی‌تواند ${eventName(event)} را بشمارد.`,
  'mark-absent': ({ mark }) => `برنامه‌ی خودِ آزمون هیچ‌وقت نشانه‌ی ${quoted(mark)} را نگذاشت.`,
  'console-unrecognised': () => 'تابع consoleread را پیدا نکرد، پس نمی‌بیند فرمان کی تمام می‌شود.',
  'not-on-disk': ({ program }) =>
    `پوسته نتوانست ${quoted(program)} را اجرا کند. این برنامه را بنویسید و در Makefile به UPROGS اضافه کنید.`,
  'wants-input': ({ command }) =>
    `${theCommand(command)} پس از پایان ورودی‌اش باز هم از کنسول می‌خواند.`,
  'command-crashed': ({ command }) => `${theCommand(command)} به‌خاطر یک نقص کشته شد.`,
  'output-lacks': ({ command, pattern, isMisplaced, output }) =>
    `${theCommand(command)} ${patternName(pattern)} ${isMisplaced ? 'در جای درست ' : ''}چاپ نکرد. ${output ? `خروجی آن این بود: ${quoted(output)}` : 'خروجی آن خالی بود'}.`,
  'output-has': ({ command, text }) =>
    `${theCommand(command)} ${quoted(text)} را چاپ کرد، ولی نباید چاپ کند.`,
  'wrong-status': ({ command, status, expected }) =>
    `${theCommand(command)} با کد خروج ${ltr(String(status))} تمام شد، نه ${ltr(String(expected))}.`,

  'build-failed': ({ diagnostic, programs }) => {
    const position = [diagnostic?.file, diagnostic?.line].filter(Boolean).join(':');
    const cause = diagnostic
      ? isolated(diagnostic.message.replace(/\.$/, ''))
      : 'ابزارها دلیلی نگفتند';
    const rest =
      programs.length > 0 ? ` بقیه‌ی آزمون‌ها بدون ${list(programs.map(ltr))} اجرا شدند.` : '';
    return `پروژه ساخته نمی‌شود: ${position && `${ltr(position)}: `}${cause}.${rest}`;
  },
  'needs-gcc': () => 'کامپایلر خود آزمایشگاه نمی‌تواند این پروژه را بسازد، ولی شاید GCC بتواند.',
  'needs-build': () => 'پروژه ساخته نمی‌شود.',
  'needs-boot': () => 'هسته تا اجرای پوسته پیش نمی‌رود.',
  'needs-sharing': () =>
    'هنوز کپی هنگام نوشتن در کار نیست که آزموده شود: fork هیچ صفحه‌ای را مشترک نمی‌کند.',
  'needs-debug-info': () =>
    `پردازه‌های هسته شناخته نشدند. هسته باید با ${ltr('-g')} ساخته شود و برای هر پردازه یک ${ltr('struct proc')} با pid و جدول صفحه داشته باشد.`,
  'cannot-fill-memory': () =>
    'در این هسته sbrk تنبل است، و آزمایشگاه راهی نیافت که بدون کشته‌شدن، همه‌ی حافظه را مصرف کند.',
  'counters-unrecognised': () =>
    'شمارنده‌های ارجاع شناخته نشدند: هیچ عددی نیست که برای هر صفحه‌ای که fork مشترک می‌کند یکی زیاد شود.',
  'no-sharing-yet': ({ location }) =>
    `هنوز fork همه‌ی صفحه‌ها را کپی می‌کند${location ? `: ${lineName(location)}` : ''}. به‌جای آن باید قاب‌های والد را، بدون PTE_W و با پرچم COW، در فرزند نگاشت کند.`,
  'copyout-not-tried': () =>
    'تابع copyout با حافظه‌ی پر آزموده نشد، چون هنوز صفحه‌های مشترک را کپی نمی‌کند.',
  'needs-disk': ({ error }) =>
    error === 'full'
      ? 'دیسک برای برنامه‌های خودِ آزمون‌ها جا ندارد. FSSIZE یا NINODES را بیشتر کنید.'
      : `برنامه‌های خودِ آزمون‌ها را نمی‌توان به دیسک افزود: چیدمان دیسک با ${ltr('fs.h')} نمی‌خواند.`,
  unloadable: ({ message }) => `هسته بارگذاری نشد. ${isolated(message)}`,
  'no-points-yet': () => 'نمره‌ی این آزمون وقتی حساب می‌شود که fork صفحه‌ها را مشترک کند.',

  counters: ({ counters }) => countersText(counters),
  'boot-frames-uncounted': () =>
    'هنگام راه‌اندازی، freerange قاب‌هایی را به kfree می‌دهد که هرگز تخصیص نیافته‌اند، و kfree آن‌ها را آزاد نمی‌کند. شمارنده‌ی هر کدام باید اول ۱ شود تا kfree آن را به صفر برساند.',
  'kfree-misses-zero': ({ where }) =>
    `هنگام راه‌اندازی، شمارنده‌ی هر قاب از ۱ به صفر می‌رسد، ولی kfree قاب را آزاد نمی‌کند.${sourceSentence('محل کم شدن شمارنده', where)} بررسی کنید که kfree مقدار تازه را با صفر مقایسه کند، نه مقدار قبلی را.`,
  'copyout-refuses-exec': ({ location }) =>
    `تابع copyout نوشتن آرگومان‌های exec را رد کرد. شرطی که نوشتن را رد کرد: ${lineName(location)}. جدول صفحه‌ای که exec به آن می‌دهد تازه است و هنوز مال پردازه نیست.`,
  'kalloc-sets-nothing': () =>
    'تابع kalloc شمارنده‌ی قابی را که برمی‌گرداند مقدار نمی‌دهد، پس kfree بعداً به قابی بی‌مالک می‌رسد. شمارنده را ۱ کنید.',
  'lab-lacks': ({ unsupported: { kind, name } }) =>
    `${crashes.unsupported[kind](name)} ${crashes.labLimit}`,
  'too-slow': ({ where }) =>
    `وقتی سقف اجرای آزمایشگاه رسید، کار هسته هنوز تمام نشده بود؛ شاید فقط کند باشد.${sourceSentence('محل اجرا در آن لحظه', where)}`,
  'no-counters': () =>
    'شمارنده‌ی ارجاعی پیدا نشد. به هر قاب یک شمارنده بدهید: kalloc آن را ۱ کند، و kfree آن را کم کند و قاب را فقط در صفر آزاد کند.',
  'counters-found': () => 'هر قاب یک شمارنده دارد.',
  'counters-elsewhere': ({ where }) =>
    `شمارنده‌ها زیر قفل یا به‌صورت اتمی تغییر می‌کنند، و هر قاب تا وقتی آخرین مالکش رهایش نکرده بود نگه داشته شد.${sourceSentence('محل افزایش', where)}`,
  'kfree-obeys': () => 'وقتی آزمایشگاه به یک قاب مالک دومی داد، kfree آن را نگه داشت.',
  'kfree-disobeys': ({ outcome, where }) =>
    `${DISOBEYS[outcome]}. آزمایشگاه یک شمارنده را به ۲ رساند و سپس قاب رها شد. kfree باید شمارنده را کم کند، و فقط اگر مالکی نمانده است ادامه دهد.${sourceSentence('محل رهاکردن', where)}`,
  'flag-unused': ({ name }) =>
    `پرچم ${ltr(name)} تعریف شده است، و این آزمون وقتی موفق می‌شود که fork آن را روی صفحه‌های مشترک بگذارد.`,
  'unnamed-lock': ({ lock }) =>
    `برای قفل ${ltr(lock)} هرگز initlock فراخوانده نمی‌شود. فقط به این دلیل کار می‌کند که متغیر سراسری در آغاز صفر است.`,
  flag: ({ flag, name }) => flagText(flag, name),
  'flag-of-hardware': ({ bit }) =>
    `بیت ${bit} را خودِ سخت‌افزار هنگام ${bit === 6 ? 'دسترسی به' : 'نوشتن در'} صفحه روشن می‌کند، پس نمی‌تواند نشان دهد کدام صفحه‌ها COW هستند. ${SOFTWARE_BITS}`,
  'flag-is-global': () =>
    `بیت 5 همان بیت Global سخت‌افزار است، و فقط به این دلیل کار می‌کند که xv6 در هر تعویض، کل TLB را خالی می‌کند. ${SOFTWARE_BITS}`,
  'flag-stays': () =>
    'پس از آنکه کپیِ صفحه نوشتنی می‌شود، پرچم هنوز روی آن می‌ماند. همان‌جا پرچم را پاک کنید.',
  'fork-copies': ({ copied, pages, where }) =>
    `کپی هنگام نوشتن در کار نیست: یک fork از ${number(pages)} صفحه، ${number(copied)} صفحه را کپی کرد.${sourceSentence('محل کپی', where)}`,
  'some-copied': ({ copied }) =>
    `هنوز ${number(copied)} صفحه در fork کپی می‌شود. کد و پشته را هم می‌توان مثل بقیه مشترک کرد.`,
  'read-copies': ({ copied }) =>
    `فرزند از ${number(copied)} صفحه‌ای که فقط خوانده بود کپی خصوصی داشت.`,
  'write-copies-more': ({ copied }) =>
    `با نوشتن در یک صفحه، ${number(copied)} صفحه کپی شد. باید فقط یک صفحه کپی شود.`,
  'big-fork-passed': ({ pages, total }) => `پردازه‌ای با ${share(pages, total)} دو بار fork کرد.`,
  'code-always-writable': () =>
    'در این هسته، مثل xv6 پیش از ۲۰۲۲، exec کد را از همان اول نوشتنی نگاشت می‌کند؛ پس این آزمون درباره‌ی آن صدق نمی‌کند.',
  'races-passed': ({ seeds, switches }) =>
    `در ${number(switches)} تعویض اجباری هارت، با ${number(seeds)} بذر، هیچ مشکلی پیش نیامد.`,
  'never-parallel': () =>
    'این هسته هرگز دو پردازه را هم‌زمان اجرا نکرد، پس رقابتی نیست که آزموده شود.',
  'race-seed': ({ seed }) =>
    `این یک رقابت است: فقط وقتی رخ می‌دهد که دو هارت هم‌زمان با این قاب کار کنند. با بذر ${seed} تکرار می‌شود.`,
  'even-without-races': () => 'این مشکل حتی بدون تعویض اجباری هارت‌ها هم پیش می‌آید.',

  'own-test-passed': ({ program, pages, total }) =>
    `${theProgram(program)} با ${share(pages, total)} fork کرد و با وضعیت 0 خارج شد.`,
  'no-own-test': ({ unlisted }) =>
    unlisted === undefined
      ? 'برنامه‌ی تستی برای کپی هنگام نوشتن پیدا نشد. برنامه‌ای بنویسید که حافظه بگیرد و سپس fork کند، و آن را به UPROGS بیفزایید.'
      : `${theProgram(unlisted)} روی دیسک نیست: آن را به UPROGS بیفزایید.`,
  'own-test-too-small': ({ program, pages, total }) =>
    `${theProgram(program)} هنگام fork فقط ${share(pages, total)} داشت، که برای اثبات کپی هنگام نوشتن کم است. حدود دوسوم حافظه را بگیرید. اندازه‌ای را که main به sbrk می‌دهد بررسی کنید: در تقسیم صحیح، ${ltr('2 / 3')} برابر 0 است.`,
  'own-test-never-forks': ({ program }) =>
    `${theProgram(program)} بدون آرگومان اجرا شد و هرگز fork را فرا نخواند.`,
  'own-test-fork-failed': ({ program }) =>
    `${theProgram(program)} حافظه‌ی کافی گرفت، ولی fork آن شکست خورد.`,
  'own-test-unclean': ({ program, status }) =>
    `${theProgram(program)} با حافظه‌ی کافی fork کرد، ولی ${status === undefined ? 'کشته شد' : `با وضعیت ${ltr(status)} خارج شد`}.`,
  'own-test-child-failed': ({ program, pid, status }) =>
    `${theProgram(program)} با وضعیت 0 خارج شد، ولی فرزندش (${ltr(`pid ${pid}`)}) ${status === undefined ? 'به دلیل یک نقص کشته شد' : `با وضعیت ${ltr(status)} خارج شد`}. وقتی فرزند شکست می‌خورد، برنامه‌ی تست هم باید شکست بخورد: وضعیتی را که wait می‌دهد بررسی کنید.`,
  'own-test-broke': ({ program }) => `${theProgram(program)} به پایان نرسید.`,
};
