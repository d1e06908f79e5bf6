/** The reasons for verdicts, in Persian. */
import { FRAME_BYTES } from '../../../emulator/view.ts';
import { isolated, ltr } from '../../protocol/language.ts';
import { persianNumber as number } from '../../protocol/digits.ts';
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

export const persian: typeof english = {
  finding: ({ finding }) => findings.summary(finding),
  later: () => 'پس از آن، این هم رخ داد:',
  'write-refused': ({ fault }) =>
    `${processName(fault.process)} در صفحه‌ی COW خودش در آدرس ${address(fault.virtualAddress)} نوشت و دیگر برنگشت: usertrap به نقص صفحه هنگام نوشتن (${ltr('scause 15')}) رسیدگی نکرد.`,
  died: () => 'برنامه‌ی خودِ آزمون پیش از پایان کارش کشته شد.',
  asleep: ({ process, operation }) =>
    `همه‌ی پردازه‌ها خواب‌اند: ${processName(process)}${operation ? ` ${DURING[operation]}` : ''} به خواب رفت و چیزی بیدارش نکرد.`,
  poweroff: () => 'هسته ماشین را خاموش کرد.',
  'not-started': () => 'پوسته برنامه‌ای را که نامش وارد شد اجرا نکرد.',
  limit: ({ limit, where }) => LIMITS[limit] + sourceSentence('محل اجرا در آن لحظه', where),

  'build-failed': ({ diagnostic, programs }) => {
    const position = [diagnostic?.file, diagnostic?.line].filter(Boolean).join(':');
    const cause = diagnostic
      ? isolated(diagnostic.message.replace(/\.$/, ''))
      : 'ابزارها دلیلی نگفتند';
    const rest =
      programs.length > 0 ? ` بقیه‌ی آزمون‌ها بدون ${list(programs.map(ltr))} اجرا شدند.` : '';
    return `پروژه ساخته نمی‌شود: ${position && `${ltr(position)}: `}${cause}.${rest}`;
  },
  'needs-build': () => 'پروژه ساخته نمی‌شود.',
  'needs-boot': () => 'هسته تا اجرای پوسته پیش نمی‌رود.',
  'needs-sharing': () =>
    'هنوز کپی هنگام نوشتن در کار نیست که آزموده شود: fork هیچ صفحه‌ای را مشترک نمی‌کند.',
  'needs-debug-info': () =>
    `پردازه‌های هسته را نمی‌توان خواند. هسته باید با ${ltr('-g')} ساخته شود و برای هر پردازه یک ${ltr('struct proc')} داشته باشد.`,
  'needs-disk': ({ error }) =>
    error === 'full'
      ? 'دیسک برای برنامه‌های خودِ آزمون‌ها جا ندارد. FSSIZE یا NINODES را بیشتر کنید.'
      : `برنامه‌های خودِ آزمون‌ها را نمی‌توان به دیسک افزود: چیدمان دیسک با ${ltr('fs.h')} نمی‌خواند.`,
  unloadable: ({ message }) => `هسته بارگذاری نشد. ${isolated(message)}`,
  'no-points-yet': () => 'نمره‌ی این آزمون وقتی حساب می‌شود که fork صفحه‌ها را مشترک کند.',

  counters: ({ counters }) => countersText(counters),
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
  'own-test-broke': ({ program }) => `${theProgram(program)} به پایان نرسید.`,
};
